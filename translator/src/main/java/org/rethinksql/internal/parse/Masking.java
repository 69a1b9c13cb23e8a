package org.rethinksql.internal.parse;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.schema.Name;
import org.rethinksql.internal.syntax.Node;

/**
 * Rewrites tokens into the part of SQL that JSqlParser reads faithfully. It never sees the user's names, strings,
 * comments or line breaks, nor a keyword of a clause that we lack.
 */
final class Masking {
    private static final Set<String> PLAIN_SYMBOLS = Keywords.words("( ) [ ] , . + - * / % = <> != < <= > >=");

    final TokenCursor in;
    final Masked out;
    private final List<Token> tokens;
    private final int[] closers;
    private final OperatorMasking operators;
    private final OperandMasking operands;
    private int depth;
    private int parameters;

    Masking(List<Token> tokens) {
        this.tokens = tokens;
        this.in = new TokenCursor(tokens);
        this.out = new Masked(tokens);
        this.closers = Brackets.match(tokens);
        this.operators = new OperatorMasking(this);
        this.operands = new OperandMasking(this);
    }

    Masked mask() {
        copyUntil(tokens.size() - 1);
        out.moveTo(tokens.size() - 1, 0);
        return out;
    }

    void copyUntil(int end) {
        while (in.index() < end) {
            out.moveTo(in.index(), depth);
            Token token = in.peek();
            if (token.type() == Token.Type.SYMBOL) {
                symbol(token);
            } else if (token.type() == Token.Type.WORD) {
                word();
            } else if (token.type() == Token.Type.PARAMETER) {
                out.write(new Node.Parameter(parameters++, in.next().position()));
            } else if (token.isName()
                    || (token.type() == Token.Type.STRING && in.peek(-1).is("AS"))) {
                out.write(in.next().toName());
            } else {
                out.write(Literals.of(in.next()));
            }
        }
    }

    /** The place of the last token of what starts this far ahead: a bracket's contents, or one token. */
    int endOf(int ahead) {
        int start = Math.min(in.index() + ahead, tokens.size() - 1);
        return Math.max(start, closers[start]);
    }

    boolean followsValue() {
        return Keywords.endsValue(tokens, in.index() - 1);
    }

    boolean follows(String word) {
        return tokens.subList(0, in.index()).stream().anyMatch(token -> token.is(word));
    }

    private void symbol(Token token) {
        Token before = in.peek(-1);
        if (in.accept("(", ")", "VALUES", "(", ")")) {
            out.write("DEFAULT VALUES");
        } else if ((before.is(",") || before.is("(") || before.is("BY")) && in.accept("(", ")")) {
            out.write(new Node.Row(List.of()));
        } else if (!operators.symbol() && !operands.symbol()) {
            if (!PLAIN_SYMBOLS.contains(token.text())) {
                throw token.unexpected("");
            }
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            out.write(in.next().text());
        }
    }

    private void word() {
        boolean onlyAName =
                in.peek(-1).is(".") || in.peek(1).is(".") || in.peek(-1).is("AS");
        if (!onlyAName && (operators.word() || operands.word() || clause())) {
            return;
        } else if (Keywords.isKeyword(tokens, in.index())) {
            out.write(in.next().text().toUpperCase(Locale.ROOT));
        } else {
            out.write(in.next().toName());
        }
    }

    private boolean clause() {
        Token token = in.peek();
        if (in.accept("GROUPING", "SETS")) {
            out.write(new Name("grouping sets", false, token.position()));
        } else if (in.peek(1).is("(")
                && in.atAny("PARTITION", "SUBPARTITION", "SAMPLE", "TABLESAMPLE")
                && in.peek(-1).isName()
                && followsValue()) {
            // After a table's name these would pass for an alias with a list of columns.
            throw in.unsupported(token.text().toUpperCase(Locale.ROOT));
        } else if (token.is("TABLESAMPLE") && in.peek(1).isName() && in.peek(2).is("(")) {
            throw in.unsupported("TABLESAMPLE");
        } else if (namesBaseWindow()) {
            // JSqlParser lacks OVER (w ORDER BY …), so the name travels as a partition that no user can write.
            out.write("PARTITION BY");
            out.write(new Node.Star(List.of(in.name())));
        } else if (in.peek(-2).is("LIMIT") && in.accept("SKIP")) {
            out.write("OFFSET");
        } else if (in.accept("FOR", "UPDATE")
                || in.accept("FOR", "NO", "KEY", "UPDATE")
                || in.accept("FOR", "SHARE")
                || in.accept("FOR", "KEY", "SHARE")) {
            // Nothing is locked, so nothing waits; and the commit checks the rows of every table, named or not.
            out.write("FOR UPDATE");
            if (in.accept("OF")) {
                in.list(in::name);
            }
            if (in.peek().is("SKIP") && in.peek(1).is("LOCKED")) {
                throw in.unsupported("SKIP LOCKED");
            }
            in.accept("NOWAIT");
        } else {
            return in.accept("FOR", "READ", "ONLY");
        }
        return true;
    }

    private boolean namesBaseWindow() {
        boolean opensWindow =
                in.peek(-1).is("(") && (in.peek(-2).is("OVER") || (in.peek(-2).is("AS") && follows("WINDOW")));
        return opensWindow
                && in.fork(1).atAny("ORDER", "ROWS", "RANGE", "GROUPS", ")")
                && !Keywords.isKeyword(tokens, in.index());
    }
}
