package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;

/** Puts arguments that are given by name, as in {@code make_interval(days => 3)}, in their places. */
final class NamedArguments {
    /** The name of the call that holds an argument's name and its value. */
    static final String MARK = "named argument";

    private static final String DATE = "year month day";
    private static final String TIME = "hour min sec";
    private static final String PATH = "target path vars={} silent=false";

    /** PostgreSQL's names for the parameters of its functions. An optional one may be followed by its default. */
    private static final Map<String, String> PARAMETERS = Map.ofEntries(
            Map.entry("make_interval", "years=0 months=0 weeks=0 days=0 hours=0 mins=0 secs=0"),
            Map.entry("make_date", DATE),
            Map.entry("make_time", TIME),
            Map.entry("make_timestamp", "year month mday " + TIME),
            Map.entry("make_timestamptz", "year month mday " + TIME + " timezone"),
            Map.entry("jsonb_set", "jsonb_in path replacement create_if_missing=true"),
            Map.entry("jsonb_set_lax", "jsonb_in path replacement create_if_missing=true null_value_treatment"),
            Map.entry("jsonb_insert", "jsonb_in path replacement insert_after"),
            Map.entry("jsonb_path_exists", PATH),
            Map.entry("jsonb_path_match", PATH),
            Map.entry("jsonb_path_query", PATH),
            Map.entry("jsonb_path_query_array", PATH),
            Map.entry("jsonb_path_query_first", PATH),
            Map.entry("parse_ident", "str strict"));

    private NamedArguments() {}

    static List<Node> inOrder(Name function, List<Node> written) {
        if (written.stream().allMatch(argument -> nameOf(argument) == null)) {
            return written;
        }
        String[] parameters = PARAMETERS
                .getOrDefault(Name.fold(function.text()).replaceFirst("_tz$", ""), "")
                .split(" ", -1);
        List<String> names =
                Stream.of(parameters).map(each -> each.split("=", -1)[0]).toList();
        TreeMap<Integer, Node> placed = new TreeMap<>();
        for (int i = 0; i < written.size(); i++) {
            String name = nameOf(written.get(i));
            int place = name == null ? i : names.indexOf(name);
            if (name == null && i > 0 && nameOf(written.get(i - 1)) != null) {
                throw error(SqlState.SYNTAX_ERROR, function, "has an argument without a name after a named one");
            } else if (place < 0) {
                throw error(SqlState.UNKNOWN_FUNCTION, function, "has no parameter \"" + name + "\"");
            } else if (placed.put(
                            place,
                            name == null
                                    ? written.get(i)
                                    : ((Node.Call) written.get(i)).arguments().get(1))
                    != null) {
                throw error(SqlState.SYNTAX_ERROR, function, "is given \"" + name + "\" twice");
            }
        }
        for (int i = 0; i < placed.lastKey(); i++) {
            if (!placed.containsKey(i)) {
                String[] parts = parameters[i].split("=", -1);
                if (parts.length == 1) {
                    throw error(SqlState.UNKNOWN_FUNCTION, function, "needs a value for \"" + parts[0] + "\"");
                }
                placed.put(i, Literals.text(parts[1], null));
            }
        }
        return List.copyOf(placed.values());
    }

    private static @Nullable String nameOf(Node argument) {
        return argument instanceof Node.Call call
                        && call.name().text().equals(MARK)
                        && !call.name().quoted()
                        && call.arguments().get(0) instanceof Node.Literal name
                ? (String) name.value()
                : null;
    }

    private static SqlError error(SqlState state, Name function, String problem) {
        return new SqlError(state, "The function " + function.text() + " " + problem).at(function.position());
    }
}
