package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;
import org.rethinksql.internal.syntax.Query;
import org.rethinksql.internal.syntax.RowLock;
import org.rethinksql.internal.value.SqlMode;
import org.rethinksql.internal.value.SqlMode.Choice;
import org.rethinksql.internal.value.SqlType;

/**
 * The one line of text that JSqlParser is given, and the meaning of each placeholder in it.
 *
 * <p>The placeholder of a name is {@code n} and a number. That of a value or an operator is a bare number, and an
 * operator's is joined to its operands by {@code ||}. So {@code SELECT a ->> 'b' FROM t} becomes
 * {@code SELECT n0 || 0 || 1 FROM n1}.
 */
final class RewrittenSql {
    private static final Pattern NAME = Pattern.compile("n(\\d+)");

    private final StringBuilder text = new StringBuilder();
    private final List<Name> names = new ArrayList<>();
    private final List<Precedence.Item> items = new ArrayList<>();
    private final String sql;
    private final List<Token> tokens;

    /** For each token, the offset in {@link #text} at which its replacement starts. */
    private final int[] starts;

    /** The placeholders that no reader has asked for yet, each with the token that it replaced. */
    private final Map<Object, Token> unused = new LinkedHashMap<>();

    private final Map<Name, List<SqlType>> columnTypes = new HashMap<>();

    /** The clauses that JSqlParser is not shown and that no reader has taken yet. */
    private final Map<Attachment, Map.Entry<Token, Object>> attached = new LinkedHashMap<>();

    private record Attachment(Name name, Class<?> kind) {}

    private final List<List<RowLock>> rowLocks = new ArrayList<>();

    /** Whether the statement has MySQL's SQL_CALC_FOUND_ROWS. */
    boolean countsAllRows;

    /** Whether this is a part of a statement, which is read as a select list but has no labels. */
    boolean isPart;

    /** How many of Oracle's {@code (+)} the readers have met so far. */
    int joinMarksRead;

    private final List<Query.TableLock> tableLocks = new ArrayList<>(0);
    private int tokensReached;

    RewrittenSql(String sql, List<Token> tokens) {
        this.sql = sql;
        this.tokens = tokens;
        this.starts = new int[tokens.size()];
    }

    /** Notes that the text appended next replaces the token with this index, so that errors can point to it. */
    void moveTo(int token) {
        while (tokensReached <= token) {
            starts[tokensReached++] = text.length();
        }
    }

    void append(String keyword) {
        text.append(keyword).append(' ');
    }

    void appendPlaceholder(Name name) {
        String placeholder = "n" + names.size();
        unused.put(placeholder, tokens.get(tokensReached - 1));
        append(placeholder);
        names.add(name);
    }

    void appendPlaceholder(Precedence.Item item) {
        if (item instanceof Precedence.Infix || item instanceof Precedence.Postfix) {
            append("||");
        }
        unused.put(items.size(), tokens.get(tokensReached - 1));
        text.append(items.size()).append(' ');
        items.add(item);
        if (item instanceof Precedence.Infix || item instanceof Precedence.Prefix) {
            append("||");
        }
    }

    void putColumnTypes(Name alias, List<SqlType> types) {
        columnTypes.put(alias, types);
    }

    /** The types that were written in the list of columns after this alias. */
    List<SqlType> columnTypes(Name alias) {
        return columnTypes.getOrDefault(alias, List.of());
    }

    /** The name that was written last. */
    Name lastName() {
        return names.get(names.size() - 1);
    }

    /** Keeps a clause that starts at this token for the reader of a name. */
    void attach(Name name, Token start, Object clause) {
        if (attached.put(new Attachment(name, clause.getClass()), Map.entry(start, clause)) != null) {
            throw start.unexpected("");
        }
    }

    /** Takes the clause of this kind that was kept for a name, if there is one. */
    <T> @Nullable T take(Name name, Class<T> kind) {
        Map.Entry<Token, Object> found = attached.isEmpty() ? null : attached.remove(new Attachment(name, kind));
        return found == null ? null : kind.cast(found.getValue());
    }

    SqlMode mode() {
        return tokens.get(0).mode();
    }

    boolean has(Choice choice) {
        return mode().has(choice);
    }

    boolean isStrict() {
        return has(Choice.STRICT_SPELLING);
    }

    /** Refuses a form that PostgreSQL lacks, if the mode takes only its spellings. */
    void refuseIfStrict(boolean present, String problem) {
        if (present && isStrict()) {
            throw new SqlError(SqlState.SYNTAX_ERROR, "Syntax error: " + problem);
        }
    }

    /** Keeps a clause aside, and gives the number that stands for it. */
    int addRowLocks(List<RowLock> locks) {
        rowLocks.add(locks);
        return rowLocks.size() - 1;
    }

    List<RowLock> rowLocks(long number) {
        return rowLocks.get((int) number);
    }

    void addTableLock(Query.TableLock lock) {
        tableLocks.add(lock);
    }

    /** The first WITH clause that is read, written or not, takes these for the whole statement. */
    List<Query.TableLock> takeTableLocks() {
        List<Query.TableLock> taken = List.copyOf(tableLocks);
        tableLocks.clear();
        return taken;
    }

    String text() {
        return text.toString();
    }

    /** The value or operator that a number in JSqlParser's tree stands for. */
    Precedence.Item item(long placeholder) {
        unused.remove((int) placeholder);
        return items.get((int) placeholder);
    }

    /** The name that a name in JSqlParser's tree stands for. Anything but a placeholder is a syntax error. */
    Name name(String placeholder) {
        Matcher name = NAME.matcher(placeholder);
        if (name.matches()) {
            unused.remove(placeholder);
            return names.get(Integer.parseInt(name.group(1)));
        } else if (name.lookingAt()) {
            Name first = names.get(Integer.parseInt(name.group(1)));
            throw new SqlError(SqlState.SYNTAX_ERROR, "Syntax error at " + first + ": only a plain name can stand here")
                    .at(first.position());
        }
        // JSqlParser accepts many keywords as names, which would hide a mistake or a whole clause.
        Token keyword = tokens.stream()
                .filter(token -> token.is(placeholder))
                .reduce((first, last) -> last)
                .orElse(tokens.get(0));
        throw keyword.unexpected(": if it is meant as a name, put it in double quotes");
    }

    /** JSqlParser skips some text that it cannot parse, so a placeholder missing from its tree is a syntax error. */
    void checkAllPlaceholdersUsed() {
        if (!unused.isEmpty()) {
            throw unused.values().iterator().next().unexpected("");
        } else if (!attached.isEmpty()) {
            throw attached.values().iterator().next().getKey().unexpected(": it cannot stand here");
        }
    }

    /** MySQL's label for the select item that starts at this token of JSqlParser's. */
    @Nullable
    Name label(Node value, net.sf.jsqlparser.parser.Token first) {
        int low = 0;
        for (int high = tokens.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (starts[middle] < first.beginColumn) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return ItemLabels.of(value, sql, tokens, low);
    }

    /** A syntax error at the user's token that this token of JSqlParser's replaced. */
    SqlError errorAt(net.sf.jsqlparser.parser.Token where) {
        int index = tokens.size() - 1;
        while (where.kind != CCJSqlParserConstants.EOF && index > 0 && starts[index] > where.beginColumn - 1) {
            index--;
        }
        // A misspelt keyword is often read as an alias, so JSqlParser stops one token after it.
        for (int near = index; near >= Math.max(0, index - 1); near--) {
            String hint = Keywords.spellingHint(tokens.get(near));
            if (!hint.isEmpty()) {
                return tokens.get(near).unexpected(hint);
            }
        }
        return tokens.get(index).unexpected("");
    }
}
