package org.rethinksql.internal.migration.copy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.access.ExportJson;
import org.rethinksql.internal.migration.convert.Row;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.model.Mapping;
import org.rethinksql.internal.value.JsonText;

/** The file of rows that did not reach the target. Each is one line of JSON, with the reason and the whole row. */
public final class Rejects {
    private static final Pattern LINE_START =
            Pattern.compile("\\{\"table\":(\"(?:[^\"\\\\]|\\\\.)*+\"),\"row\":(\\d+),");

    private final Path file;

    /** A source record, its number in the source, and why it was rejected. */
    public record Reject(long number, Object record, String reason) {}

    public Rejects(Path file) {
        this.file = file;
    }

    public Path file() {
        return file;
    }

    /** Appends rejects and syncs the file. The caller does this before it saves a checkpoint that is past them. */
    public synchronized void add(Mapping mapping, List<Reject> rejects) {
        if (rejects.isEmpty()) {
            return;
        }
        StringBuilder lines = new StringBuilder();
        for (Reject reject : rejects) {
            lines.append("{\"table\":" + JsonText.write(mapping.target().name()) + ",\"row\":" + reject.number()
                    + ",\"reason\":" + JsonText.write(reject.reason()) + ",\"data\":"
                    + ExportJson.write(data(mapping, reject.record())) + "}\n");
        }
        try {
            Files.createDirectories(file.toAbsolutePath().getParent());
            try (FileChannel out = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                ByteBuffer bytes = StandardCharsets.UTF_8.encode(escapeSurrogates(lines.toString()));
                while (bytes.hasRemaining()) {
                    out.write(bytes);
                }
                out.force(false);
            }
        } catch (IOException e) {
            throw new Failure("Cannot write " + file, e);
        }
    }

    /** Escapes lone surrogates. UTF-8 cannot encode one, and it may be the reason why the row was rejected. */
    private static String escapeSurrogates(String json) {
        return Pattern.compile("\\p{Cs}")
                .matcher(json)
                .replaceAll(half ->
                        "\\\\u" + HexFormat.of().toHexDigits(half.group().charAt(0)));
    }

    private static Object data(Mapping mapping, Object record) {
        if (!(record instanceof List<?> rows)) {
            return record;
        }
        Map<String, @Nullable Object> data = fields(mapping, (Row) rows.get(0));
        rows.stream()
                .skip(1)
                .map(Row.class::cast)
                .collect(Collectors.groupingBy(
                        row -> mapping.pairs()
                                .get(row.pair())
                                .target()
                                .arrays()
                                .get(0)
                                .get(0),
                        Collectors.mapping(row -> fields(mapping, row), Collectors.toList())))
                .forEach(data::put);
        return data;
    }

    private static Map<String, @Nullable Object> fields(Mapping mapping, Row row) {
        Map<String, @Nullable Object> fields = new HashMap<>();
        List<String> names = mapping.pairs().get(row.pair()).source().columnNames();
        IntStream.range(0, names.size()).forEach(i -> fields.put(names.get(i), row.values()[i]));
        return fields;
    }

    /** Removes the rejects of rows that will be read again. For each target table, rows up to the given number stay. */
    public synchronized void forgetAfter(Map<String, Long> rowsRead) {
        if (!Files.exists(file)) {
            return;
        }
        Path draft = file.resolveSibling(file.getFileName() + ".draft");
        try {
            try (BufferedReader in = Files.newBufferedReader(file);
                    Writer out = Files.newBufferedWriter(draft)) {
                for (String line = in.readLine(); line != null; line = in.readLine()) {
                    Matcher start = LINE_START.matcher(line);
                    Long read = start.lookingAt() ? rowsRead.get(JsonText.parse(start.group(1))) : null;
                    if (read == null || Long.parseLong(start.group(2)) <= read) {
                        out.write(line + "\n");
                    }
                }
            }
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            if (Files.size(file) == 0) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new Failure("Cannot rewrite " + file, e);
        }
    }
}
