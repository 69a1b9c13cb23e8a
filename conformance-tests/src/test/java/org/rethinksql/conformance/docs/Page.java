package org.rethinksql.conformance.docs;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README, or a page of the manual. */
record Page(Path path, String text) {
    /** For {@code @MethodSource}. */
    static final String ALL = "org.rethinksql.conformance.docs.Page#all";

    static final Path ROOT = Path.of("..");

    private static final Pattern BLOCK = Pattern.compile(
            "^ *(```+|~~~+)(\\S*) *(\\S*)\\n(.*?)^ *\\1\\n(?:\\n```text\\n(.*?)^```\\n)?",
            Pattern.DOTALL | Pattern.MULTILINE);

    static List<Page> all() throws IOException {
        try (Stream<Path> pages = Files.list(ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(ROOT.resolve("README.md")),
                            pages.filter(Files::isRegularFile).sorted())
                    .map(Page::at)
                    .toList();
        }
    }

    static Page named(String name) {
        return at(ROOT.resolve("docs").resolve(name));
    }

    static Page at(Path path) {
        try {
            return new Page(path, Files.readString(path).replace("\r\n", "\n").stripTrailing() + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<Block> blocks() {
        return BLOCK.matcher(text).results().map(this::block).toList();
    }

    List<Block> blocksTagged(String tag) {
        return blocks().stream().filter(block -> block.tag().equals(tag)).toList();
    }

    /** The text outside the blocks. */
    String prose() {
        return BLOCK.matcher(text).replaceAll("");
    }

    private Block block(MatchResult match) {
        long line = text.substring(0, match.start()).lines().count() + 1;
        List<String> output =
                Objects.requireNonNullElse(match.group(5), "").lines().toList();
        return new Block(this + ":" + line, match.group(2), match.group(3), match.group(4), output);
    }

    @Override
    public String toString() {
        return path.getFileName().toString();
    }
}
