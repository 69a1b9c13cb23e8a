package org.rethinksql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.schema.IndexSchema;

/**
 * Finds the fields that an index covers, by parsing the JavaScript that {@code indexStatus} prints. The index's name is
 * not used, since it can be anything.
 */
public final class IndexDefinitions {
    private static final Pattern FUNCTION = Pattern.compile(
            "function\\((\\w+)\\)\\s*\\{\\s*return\\s+(.*);\\s*}(?:,\\s*\\{multi: true})?\\)", Pattern.DOTALL);
    private static final Pattern ARRAY = Pattern.compile("r\\s*\\.expr\\(\\[(.*)]\\)|\\[(.*)]", Pattern.DOTALL);

    /** One field access. The server prints strings unescaped, so a field name with a quote is not recognised. */
    private static final Pattern STEP = Pattern.compile("(?:\\s*\\.getField)?\\(\"([^\"]*)\"\\)");

    private static final Pattern COMMA = Pattern.compile(",\\s*");

    private IndexDefinitions() {}

    /** The index that one item of {@code indexStatus()} describes. */
    public static IndexSchema parse(Map<?, ?> indexStatus) {
        Fields status = new Fields(indexStatus);
        String name = status.text("index");
        String query = Objects.requireNonNullElse(status.textOrNull("query"), "");
        boolean multi = status.flag("multi");
        String opening = "indexCreate('" + name + "', ";
        Matcher function = FUNCTION.matcher(query.startsWith(opening) ? query.substring(opening.length()) : "");
        List<List<String>> paths = List.of();
        boolean compound = false;
        if (!status.flag("geo") && function.matches()) {
            Matcher array = ARRAY.matcher(function.group(2));
            compound = array.matches();
            String body = compound ? array.group(array.group(1) != null ? 1 : 2) : function.group(2);
            paths = paths(body, function.group(1));
        }
        // A multi index on an array of fields has an entry for each field, not one for their combination.
        boolean understood = compound ? !multi && !paths.isEmpty() : paths.size() == 1;
        return new IndexSchema(
                name, understood ? paths : List.of(), understood && compound, multi, status.flag("ready"));
    }

    /** Parses a comma-separated list of field accesses. Returns no paths if the text holds anything else. */
    private static List<List<String>> paths(String text, String parameter) {
        Matcher matcher = COMMA.matcher(text);
        Pattern row = Pattern.compile("r\\s*\\.row|" + Pattern.quote(parameter));
        List<List<String>> paths = new ArrayList<>();
        do {
            if (consume(matcher, row) == null) {
                return List.of();
            }
            List<String> path = new ArrayList<>();
            for (MatchResult step = consume(matcher, STEP); step != null; step = consume(matcher, STEP)) {
                path.add(step.group(1));
            }
            if (path.isEmpty()) {
                return List.of();
            }
            paths.add(List.copyOf(path));
        } while (consume(matcher, COMMA) != null);
        return matcher.regionStart() == text.length() ? List.copyOf(paths) : List.of();
    }

    private static @Nullable MatchResult consume(Matcher matcher, Pattern pattern) {
        if (!matcher.usePattern(pattern).lookingAt()) {
            return null;
        }
        MatchResult result = matcher.toMatchResult();
        matcher.region(result.end(), matcher.regionEnd());
        return result;
    }
}
