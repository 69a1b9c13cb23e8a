package org.rethinksql.internal.jdbc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.PreparedCommand;

/** A batch of statements that are given as text. Each is parsed when its turn comes. */
final class TextBatch extends Batch {
    private final JdbcConnection connection;
    private final List<String> texts;
    private final List<PreparedCommand> parsed = new ArrayList<>();

    TextBatch(JdbcStatement statement, List<String> texts) {
        super(statement, texts.size(), null);
        this.connection = statement.connection;
        this.texts = texts;
    }

    @Override
    void run(Execution execution, int from, int to, Consumer<Completion> completions) {
        execution.executeEach(
                IntStream.range(from, to)
                        .mapToObj(i -> i < parsed.size() ? parsed.get(i) : parse(i))
                        .iterator(),
                completions);
    }

    @Override
    boolean onlyChangesRows() {
        try {
            for (int i = 0; i < texts.size(); i++) {
                parsed.add(parse(i));
            }
        } catch (SqlError e) {
            // The error is reported when its entry's turn comes.
        }
        return parsed.stream().allMatch(command -> command.kind().changesRows());
    }

    private PreparedCommand parse(int entry) {
        PreparedCommand command = connection.parse(texts.get(entry));
        JdbcStatement.refuseParameters(command);
        Expected.COUNT.require(List.of(command), null);
        return command;
    }
}
