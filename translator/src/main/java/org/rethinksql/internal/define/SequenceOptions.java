package org.rethinksql.internal.define;

import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.lex.TokenCursor;
import org.rethinksql.internal.lex.TypeNames;
import org.rethinksql.internal.value.SqlMode;

/**
 * The options written for a sequence. An option that was left out is null.
 *
 * @param min {@link Long#MIN_VALUE} for NO MINVALUE
 * @param max {@link Long#MAX_VALUE} for NO MAXVALUE
 * @param restart whether to restart the numbering, at {@code restartWith} or else at the start value
 */
public record SequenceOptions(
        @Nullable Long start,
        @Nullable Long increment,
        @Nullable Long min,
        @Nullable Long max,
        @Nullable Boolean cycle,
        boolean restart,
        @Nullable Long restartWith) {

    public static final SequenceOptions NONE = counting(null, null);

    public static SequenceOptions counting(@Nullable Long start, @Nullable Long increment) {
        return new SequenceOptions(start, increment, null, null, null, false, null);
    }

    public static SequenceOptions restarting(@Nullable Long with) {
        return new SequenceOptions(null, null, null, null, null, true, with);
    }

    /** These options, and then the later ones. */
    SequenceOptions and(SequenceOptions later) {
        return new SequenceOptions(
                later.start == null ? start : later.start,
                later.increment == null ? increment : later.increment,
                later.min == null ? min : later.min,
                later.max == null ? max : later.max,
                later.cycle == null ? cycle : later.cycle,
                restart || later.restart,
                later.restart ? later.restartWith : restartWith);
    }

    static SequenceOptions read(TokenCursor in) {
        Long start = null;
        Long increment = null;
        Long min = null;
        Long max = null;
        Long typeMax = null;
        Boolean cycle = null;
        boolean restart = false;
        Long restartWith = null;
        while (true) {
            if (in.accept("START")) {
                in.accept("WITH");
                start = in.integer();
            } else if (in.accept("INCREMENT")) {
                in.accept("BY");
                increment = in.integer();
            } else if (in.accept("RESTART")) {
                restart = true;
                boolean hasValue = in.accept("WITH") || in.at("-") || in.peek().type() == Token.Type.NUMBER;
                restartWith = hasValue ? Long.valueOf(in.integer()) : null;
            } else if (in.accept("MINVALUE")) {
                min = limit(in);
            } else if (in.accept("MAXVALUE")) {
                max = limit(in);
            } else if (acceptNo(in, "MINVALUE")) {
                min = Long.MIN_VALUE;
            } else if (acceptNo(in, "MAXVALUE")) {
                max = Long.MAX_VALUE;
            } else if (in.accept("CYCLE")) {
                cycle = true;
            } else if (acceptNo(in, "CYCLE")) {
                cycle = false;
            } else if (in.accept("CACHE")) {
                // CACHE allows values to be reserved in advance but does not require it, so we ignore it.
                in.integer();
            } else if (in.accept("AS")) {
                typeMax = largest(in);
            } else if (!acceptNo(in, "CACHE") && !acceptOracleOption(in)) {
                boolean rises = increment == null || increment > 0;
                Long limit = max == null && rises ? typeMax : max;
                return new SequenceOptions(start, increment, min, limit, cycle, restart, restartWith);
            }
        }
    }

    /** Oracle's limits have up to 28 digits. One beyond a BIGINT is no limit here. */
    private static long limit(TokenCursor in) {
        boolean negative = in.at("-");
        if (in.mode().has(SqlMode.Choice.STRICT_SPELLING)
                || !in.peek(negative ? 1 : 0).text().matches("[1-9]\\d{19,27}")) {
            return in.integer();
        }
        in.accept("-");
        in.next();
        return negative ? Long.MIN_VALUE : Long.MAX_VALUE;
    }

    /** Values are always drawn in order, and from one sequence for all sessions. */
    private static boolean acceptOracleOption(TokenCursor in) {
        return !in.mode().has(SqlMode.Choice.STRICT_SPELLING)
                && in.acceptAny("ORDER", "NOORDER", "NOKEEP", "NOSCALE", "NOPARTITION", "GLOBAL");
    }

    private static boolean acceptNo(TokenCursor in, String option) {
        return in.accept("NO", option) || in.accept("NO" + option);
    }

    private static long largest(TokenCursor in) {
        Token name = in.peek();
        return switch (TypeNames.read(in).kind()) {
            case SMALLINT -> Short.MAX_VALUE;
            case INTEGER -> Integer.MAX_VALUE;
            case BIGINT -> Long.MAX_VALUE;
            case UNKNOWN,
                    BOOLEAN,
                    DECIMAL,
                    WHOLE,
                    DOUBLE,
                    VARCHAR,
                    UUID,
                    VARBINARY,
                    DATE,
                    TIME,
                    TIMESTAMP,
                    TIMESTAMPTZ,
                    INTERVAL,
                    JSON,
                    ARRAY,
                    MIXED -> throw name.unexpected(": expected SMALLINT, INTEGER or BIGINT");
        };
    }
}
