package org.rethinksql.internal.embedded.query;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import com.rethinkdb.gen.proto.TermType;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;

/** Terms on strings. */
final class StringTerms {
    private static final UUID NAMESPACE = UUID.fromString("91461c99-f89d-49d2-af96-d8e2e14e9b58");
    private static final int CACHED_PATTERNS = 100;
    private static final Map<String, Pattern> PATTERNS = new ConcurrentHashMap<>();

    private StringTerms() {}

    static void define(Terms terms) {
        terms.add(TermType.MATCH, 2, 2, call -> match(call.string(0), call.string(1)));
        terms.add(TermType.UPCASE, 1, 1, call -> shift(call.string(0), 'a', 'A'));
        terms.add(TermType.DOWNCASE, 1, 1, call -> shift(call.string(0), 'A', 'a'));
        terms.add(TermType.SPLIT, 1, 3, call -> call.context().limited(split(call)));
        terms.add(
                        TermType.UUID,
                        0,
                        1,
                        call -> (call.count() == 0 ? UUID.randomUUID() : nameBased(call.string(0))).toString())
                .effect(Definition.Effect.READS);
    }

    private static Object match(String text, String regex) {
        Matcher matcher = pattern(regex).matcher(text);
        if (!matcher.find()) {
            return Special.NULL;
        }
        List<Object> groups = new ArrayList<>();
        for (int group = 1; group <= matcher.groupCount(); group++) {
            groups.add(matcher.start(group) < 0 ? Special.NULL : span(text, matcher, group));
        }
        return span(text, matcher, 0).with("groups", groups);
    }

    /** The real server counts these positions in bytes. */
    private static Obj span(String text, Matcher matcher, int group) {
        double start = text.substring(0, matcher.start(group)).getBytes(StandardCharsets.UTF_8).length;
        String found = matcher.group(group);
        return Obj.of("str", found, "start", start, "end", start + found.getBytes(StandardCharsets.UTF_8).length);
    }

    private static Pattern pattern(String regex) {
        if (PATTERNS.size() > CACHED_PATTERNS) {
            PATTERNS.clear();
        }
        try {
            return PATTERNS.computeIfAbsent(regex, Pattern::compile);
        } catch (PatternSyntaxException e) {
            throw ReqlError.logic("Error in regexp `" + regex + "` (portion `" + e.getPattern() + "`): "
                    + e.getDescription() + ": " + e.getPattern());
        }
    }

    /** Changes the case of ASCII letters only. */
    private static String shift(String text, char from, char to) {
        char[] letters = text.toCharArray();
        for (int i = 0; i < letters.length; i++) {
            if (letters[i] >= from && letters[i] < from + 26) {
                letters[i] = (char) (letters[i] - from + to);
            }
        }
        return new String(letters);
    }

    private static List<Object> split(Call call) {
        String text = call.string(0);
        Object separator = call.count() > 1 ? call.datum(1) : Special.NULL;
        long splits = call.count() > 2 ? call.integer(2) : -1;
        int limit = splits < 0 || splits >= Integer.MAX_VALUE ? -1 : (int) splits + 1;
        if (separator != Special.NULL && !Datums.string(separator).isEmpty()) {
            return List.of((Object[]) text.split(java.util.regex.Pattern.quote(Datums.string(separator)), limit));
        }
        // With no separator it splits at white space, and with an empty one before each letter.
        String[] parts = separator == Special.NULL
                ? text.stripLeading().split("(?U)\\s+", limit)
                : text.split("(?s)(?<=.)(?=[^\\p{M}\\p{Cs}])", limit);
        return Stream.<Object>of((Object[]) parts)
                .filter(part -> !part.equals(""))
                .toList();
    }

    /** A version 5 UUID in RethinkDB's namespace. */
    private static UUID nameBased(String name) {
        try {
            MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
            sha1.update(ByteBuffer.allocate(16)
                    .putLong(NAMESPACE.getMostSignificantBits())
                    .putLong(NAMESPACE.getLeastSignificantBits())
                    .flip());
            ByteBuffer hash = ByteBuffer.wrap(sha1.digest(name.getBytes(StandardCharsets.UTF_8)));
            return new UUID((hash.getLong() & ~0xF000L) | 0x5000L, (hash.getLong() & (-1L >>> 2)) | Long.MIN_VALUE);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
