package org.rethinksql.internal.tree;

import java.util.List;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.syntax.WindowSpec;
import org.rethinksql.internal.value.Lists;

/** One use of a window function. */
public sealed interface WindowCall {
    WindowCall map(UnaryOperator<Expr> change);

    /** The functions that exist only with OVER. */
    enum Builtin {
        ROW_NUMBER,
        RANK,
        DENSE_RANK,
        PERCENT_RANK,
        CUME_DIST,
        NTILE,
        LAG,
        LEAD,
        FIRST_VALUE,
        LAST_VALUE,
        NTH_VALUE
    }

    /** The frame that SQL means where none is written. */
    static WindowSpec.Frame<Expr> defaultFrame() {
        return new WindowSpec.Frame<>(
                WindowSpec.Unit.RANGE,
                new WindowSpec.Edge<>(WindowSpec.Side.PRECEDING, null),
                new WindowSpec.Edge<>(WindowSpec.Side.CURRENT, null),
                WindowSpec.Exclusion.NO_OTHERS);
    }

    /** The frame. Under RANGE, an edge's offset is the value of the sort key at that edge. */
    WindowSpec.Frame<Expr> frame();

    record Positional(
            Builtin function,
            List<Expr> arguments,
            @Override WindowSpec.Frame<Expr> frame) implements WindowCall {
        @Override
        public WindowCall map(UnaryOperator<Expr> change) {
            return new Positional(function, Lists.map(arguments, change), mapFrame(frame, change));
        }
    }

    record Aggregated(AggregateCall call, @Override WindowSpec.Frame<Expr> frame) implements WindowCall {
        @Override
        public WindowCall map(UnaryOperator<Expr> change) {
            return new Aggregated(call.map(change), mapFrame(frame, change));
        }
    }

    private static WindowSpec.Frame<Expr> mapFrame(WindowSpec.Frame<Expr> frame, UnaryOperator<Expr> change) {
        UnaryOperator<WindowSpec.Edge<Expr>> edge =
                old -> old.offset() == null ? old : new WindowSpec.Edge<>(old.side(), change.apply(old.offset()));
        return new WindowSpec.Frame<>(
                frame.unit(), edge.apply(frame.start()), edge.apply(frame.end()), frame.exclusion());
    }
}
