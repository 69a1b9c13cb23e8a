package org.rethinksql.conformance.logic;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.rethinksql.conformance.logic.LogicRecord.Command;
import org.rethinksql.conformance.logic.LogicRecord.Query;
import org.rethinksql.conformance.logic.LogicRecord.Sort;

/** Reads the records of a sqllogictest file that are meant for PostgreSQL. */
final class LogicScript {
    static final String ANSWER_MARK = "----";
    private static final String ENGINE = "postgresql";

    private LogicScript() {}

    /** The {@code .test} files in a folder, by name. */
    static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(".test"))
                    .sorted()
                    .toList();
        }
    }

    static List<LogicRecord> parse(List<String> lines) {
        List<LogicRecord> records = new ArrayList<>();
        boolean wanted = true;
        for (int at = 0; at < lines.size(); at++) {
            if (lines.get(at).isBlank() || lines.get(at).startsWith("#")) {
                continue;
            }
            List<String> words = List.of(lines.get(at).split(" #")[0].trim().split("\\s+"));
            switch (words.get(0)) {
                case "skipif" -> wanted &= !words.get(1).equals(ENGINE);
                case "onlyif" -> wanted &= words.get(1).equals(ENGINE);
                case "hash-threshold" -> wanted = true;
                case "halt" -> {
                    if (wanted) {
                        return records;
                    }
                    wanted = true;
                }
                case "statement", "query" -> {
                    int end = endOfRecord(lines, at);
                    if (wanted) {
                        records.add(record(at + 1, words, lines.subList(at + 1, end)));
                    }
                    wanted = true;
                    at = end;
                }
                default -> throw new IllegalArgumentException("Line " + (at + 1) + " starts no record: " + words);
            }
        }
        return records;
    }

    /** The index of the first line after the record that starts at {@code start}. */
    static int endOfRecord(List<String> lines, int start) {
        int end = start;
        while (end < lines.size() && !lines.get(end).isEmpty()) {
            end++;
        }
        return end;
    }

    private static LogicRecord record(int line, List<String> header, List<String> body) {
        if (header.get(0).equals("statement")) {
            return new Command(line, String.join("\n", body), header.get(1).equals("error"), word(header, 2, ""));
        }
        int mark = body.contains(ANSWER_MARK) ? body.indexOf(ANSWER_MARK) : body.size();
        List<String> expected = body.stream()
                .skip(mark + 1L)
                .flatMap(row -> Stream.of(row.split("\t")))
                .toList();
        Sort sort = Sort.valueOf(word(header, 2, "nosort").toUpperCase(Locale.ROOT));
        return new Query(
                line, String.join("\n", body.subList(0, mark)), header.get(1), sort, word(header, 3, ""), expected);
    }

    private static String word(List<String> words, int index, String otherwise) {
        return index < words.size() ? words.get(index) : otherwise;
    }
}
