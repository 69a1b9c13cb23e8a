package org.rethinksql.conformance.clients;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;

/** Migrates, cleans and migrates again, and lists the history. It runs inside an {@link IsolatedClient}. */
public final class FlywayRun implements BiFunction<String, Path, List<String>> {
    public static void main(String[] arguments) {
        System.out.println(new FlywayRun().apply(arguments[0], Path.of(arguments[1])));
    }

    @Override
    public List<String> apply(String url, Path scripts) {
        Flyway flyway = Flyway.configure()
                .dataSource(url, null, null)
                .locations("filesystem:" + scripts)
                .cleanDisabled(false)
                .load();
        flyway.migrate();
        flyway.clean();
        flyway.migrate();
        return Stream.of(flyway.info().all())
                .map(migration -> migration.getVersion() + " " + migration.getState())
                .toList();
    }
}
