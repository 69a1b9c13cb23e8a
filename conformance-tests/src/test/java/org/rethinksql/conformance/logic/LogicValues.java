package org.rethinksql.conformance.logic;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rethinksql.conformance.Answer;
import org.rethinksql.conformance.logic.LogicRecord.Sort;

/** Writes an answer as sqllogictest does. */
final class LogicValues {
    private LogicValues() {}

    static List<String> of(Answer answer, String types, Sort sort) {
        List<String[]> rows = new ArrayList<>();
        for (List<Object> row : answer.rows()) {
            rows.add(IntStream.range(0, row.size())
                    .mapToObj(column -> render(row.get(column), types.charAt(column)))
                    .toArray(String[]::new));
        }
        if (sort == Sort.ROWSORT) {
            rows.sort(Arrays::compare);
        }
        Stream<String> values = rows.stream().flatMap(Stream::of);
        return (sort == Sort.VALUESORT ? values.sorted() : values).toList();
    }

    static String hashLine(List<String> values) {
        try {
            MessageDigest digest = MessageDigest.getInstance("MD5");
            values.forEach(value -> digest.update((value + "\n").getBytes(StandardCharsets.UTF_8)));
            return values.size() + " values hashing to " + HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String render(Object value, char type) {
        if (value == null) {
            return "NULL";
        }
        return switch (type) {
            case 'I' -> number(value).toBigInteger().toString();
            case 'R' -> number(value).setScale(3, RoundingMode.HALF_EVEN).toPlainString();
            default -> value.equals("") ? "(empty)" : Answer.text(value).replaceAll("\\p{Cntrl}", "@");
        };
    }

    /** Text in a numeric column is 0, as it is in SQLite, which wrote the corpus's answers. */
    private static BigDecimal number(Object value) {
        if (value instanceof Double floating) {
            return new BigDecimal(floating);
        }
        if (value instanceof BigDecimal exact) {
            return exact;
        }
        return Boolean.TRUE.equals(value) ? BigDecimal.ONE : BigDecimal.ZERO;
    }
}
