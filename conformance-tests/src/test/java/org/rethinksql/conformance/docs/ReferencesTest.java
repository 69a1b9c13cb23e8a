package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks that the links, test classes and command-line options that the manual names exist. */
class ReferencesTest {
    private static final String OPTION = "(?<![\\w-])(--[a-z][a-z-]*)";

    private static List<String> find(String regex, String text) {
        return Pattern.compile(regex, Pattern.MULTILINE)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @MethodSource(Page.ALL)
    void linksLeadToPagesAndHeadings(Page page) {
        for (String link : find("]\\((?!https?:)([^)]+)\\)", page.prose())) {
            String[] fileAndAnchor = link.split("#");
            Path target = fileAndAnchor[0].isEmpty() ? page.path() : page.path().resolveSibling(fileAndAnchor[0]);
            assertThat(target).exists();
            if (fileAndAnchor.length > 1) {
                assertThat(anchors(Page.at(target))).as(link).contains(fileAndAnchor[1]);
            }
        }
    }

    private static List<String> anchors(Page page) {
        return find("^#+ (.*)", page.prose()).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void theReadmeLinksToEveryPage() throws IOException {
        List<Page> pages = Page.all();
        assertThat(pages.get(0).text())
                .contains(pages.stream()
                        .skip(1)
                        .map(page -> "(docs/" + page + ")")
                        .toList());
    }

    @Test
    void namedTestClassesExist() throws IOException {
        String manual = Page.all().stream().map(Page::text).collect(Collectors.joining());
        List<String> classes = new ArrayList<>();
        for (String module : find("<module>(.*)</module>", Files.readString(Page.ROOT.resolve("pom.xml")))) {
            Path folder = Page.ROOT.resolve(module).resolve("src");
            try (Stream<Path> sources = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
                sources.forEach(
                        source -> classes.add(source.getFileName().toString().replace(".java", "")));
            }
        }
        assertThat(classes).containsAll(find("\\b([A-Z][a-z]\\w+(?:Test|IT))\\b", manual));
    }

    @Test
    void theManualAndTheHelpListTheSameOptions() {
        String help = find("^  ([a-z]+)  ", ShellExamples.rethinksql(List.of("--help"), 0, "--help")).stream()
                .map(command -> ShellExamples.rethinksql(List.of(command, "--help"), 0, command))
                .collect(Collectors.joining());
        String manual = Page.named("command-line.md").text()
                + Page.named("migration.md").text();
        assertThat(find(OPTION, manual)).containsExactlyInAnyOrderElementsOf(find(OPTION, help));
    }
}
