package org.rethinksql.internal.cli;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.input.Endpoint;
import org.rethinksql.internal.migration.message.UsageError;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.shell.Script;
import org.rethinksql.internal.shell.Streams;
import org.rethinksql.translator.Language;
import org.rethinksql.translator.Translator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Show the ReQL for SQL, without running it.")
final class TranslateCommand implements Callable<Integer> {
    private final Streams streams;

    @Parameters(paramLabel = "SQL", description = "The statements to translate; - is standard input.")
    private String sql = "";

    @Option(names = "--url", paramLabel = "URL", description = "Use this database's tables and indexes.")
    private @Nullable String url;

    @Option(names = "--lang", paramLabel = "LANG", description = "js (default), java, python or ruby.")
    private Language language = Language.JS;

    @Mixin
    private ConnectionOptions connectionOptions = new ConnectionOptions();

    TranslateCommand(Streams streams) {
        this.streams = streams;
    }

    @Override
    public Integer call() throws IOException, SQLException {
        Script script = sql.equals("-") ? Script.read(streams.in(), null) : Script.of("", sql);
        if (script.steps().isEmpty()) {
            throw new UsageError("There is no SQL to translate");
        }
        if (url == null) {
            script.steps().forEach(step -> streams.print(Translator.translate(step.text(), language)));
            return Main.DONE;
        }
        Endpoint endpoint = connectionOptions.to(url, streams);
        if (!endpoint.isRethinkDb()) {
            throw new UsageError("--url must begin with jdbc:rethinkdb:");
        }
        try (Connection connection = endpoint.connect()) {
            Session session = connection.unwrap(Session.class);
            script.steps().forEach(step -> streams.print(session.toReql(session.prepare(step.text()), language)));
        }
        return Main.DONE;
    }
}
