package org.rethinksql.internal.parse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;

/**
 * The text that JSqlParser is given, on one line, and what its stand-ins mean. A name is {@code n} and a number. A
 * literal, or an operator that JSqlParser would misread, is a number, joined to its operands by {@code ||}.
 */
final class Masked {
    private static final Pattern NAME = Pattern.compile("n(\\d+)");

    private final StringBuilder text = new StringBuilder();
    private final List<Name> names = new ArrayList<>();
    private final List<Chain.Link> links = new ArrayList<>();
    private final List<Token> tokens;
    private final int[] starts;
    private final Map<Object, Token> unread = new LinkedHashMap<>();
    private int reached;
    private int depth;

    Masked(List<Token> tokens) {
        this.tokens = tokens;
        this.starts = new int[tokens.size()];
    }

    /** Notes that what is written next stands for this token. */
    void moveTo(int token, int nesting) {
        while (reached <= token) {
            starts[reached++] = text.length();
        }
        depth = Math.max(depth, nesting);
    }

    void write(String word) {
        text.append(word).append(' ');
    }

    void write(Name name) {
        unread.put("n" + names.size(), tokens.get(reached - 1));
        text.append('n').append(names.size()).append(' ');
        names.add(name);
    }

    void write(Node operand) {
        write(new Chain.Operand(operand));
    }

    void write(Chain.Link link) {
        if (link instanceof Chain.Infix || link instanceof Chain.Postfix) {
            write("||");
        }
        unread.put(links.size(), tokens.get(reached - 1));
        text.append(links.size()).append(' ');
        links.add(link);
        if (link instanceof Chain.Infix || link instanceof Chain.Prefix) {
            write("||");
        }
    }

    String text() {
        return text.toString();
    }

    int depth() {
        return depth;
    }

    Chain.Link link(long number) {
        unread.remove((int) number);
        return links.get((int) number);
    }

    Name name(String standIn) {
        Matcher name = NAME.matcher(standIn);
        if (name.matches()) {
            unread.remove(standIn);
            return names.get(Integer.parseInt(name.group(1)));
        } else if (name.lookingAt()) {
            Name first = names.get(Integer.parseInt(name.group(1)));
            throw new SqlError(SqlState.SYNTAX_ERROR, "Syntax error at " + first + ": only a plain name can stand here")
                    .at(first.position());
        }
        // JSqlParser takes many keywords as names, which would hide a mistake or a whole clause.
        Token keyword = tokens.stream()
                .filter(token -> token.is(standIn))
                .reduce((first, last) -> last)
                .orElse(tokens.get(0));
        throw keyword.unexpected(": if it is meant as a name, put it in double quotes");
    }

    /** JSqlParser passes over some of what it cannot parse, so each stand-in must have come back from its tree. */
    void checkAllRead() {
        if (!unread.isEmpty()) {
            throw unread.values().iterator().next().unexpected("");
        }
    }

    SqlError errorAt(net.sf.jsqlparser.parser.Token where) {
        int index = tokens.size() - 1;
        while (where.kind != CCJSqlParserConstants.EOF && index > 0 && starts[index] > where.beginColumn - 1) {
            index--;
        }
        for (int near = index; near >= Math.max(0, index - 1); near--) {
            String hint = Keywords.nearest(tokens.get(near));
            if (!hint.isEmpty()) {
                return tokens.get(near).unexpected(hint);
            }
        }
        return tokens.get(index).unexpected("");
    }
}
