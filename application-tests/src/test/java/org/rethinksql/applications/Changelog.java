package org.rethinksql.applications;

import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import liquibase.Contexts;
import liquibase.LabelExpression;
import liquibase.Liquibase;
import liquibase.changelog.ChangeSet;
import liquibase.database.Database;
import liquibase.database.DatabaseFactory;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.ClassLoaderResourceAccessor;
import liquibase.snapshot.DatabaseSnapshot;
import liquibase.snapshot.SnapshotControl;
import liquibase.snapshot.SnapshotGeneratorFactory;
import liquibase.structure.core.ForeignKey;
import liquibase.structure.core.Index;
import liquibase.structure.core.Sequence;
import liquibase.structure.core.Table;
import liquibase.structure.core.UniqueConstraint;
import liquibase.structure.core.View;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.liquibase.LiquibaseAutoConfiguration;
import org.springframework.jdbc.core.JdbcTemplate;

/** Liquibase under Spring Boot. The second start adds change sets, rolls some back, and takes a snapshot. */
@ImportAutoConfiguration(LiquibaseAutoConfiguration.class)
class Changelog implements Application {
    private static final String FILE = "changelog.yaml";

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(
                run,
                Changelog.class,
                "spring.liquibase.change-log=classpath:" + FILE,
                "spring.liquibase.contexts=" + (run.isFirst() ? "first" : "first,second"))) {
            JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
            Run.inThreads(thread -> {
                for (int n = 0; n < 5; n++) {
                    jdbc.update(
                            "INSERT INTO book (author_id, title) VALUES (1, ?)", run.number() + "-" + thread + "-" + n);
                }
            });
            run.saw(
                    "history",
                    jdbc.queryForList(
                            "SELECT CONCAT(id, ' ', exectype) FROM DATABASECHANGELOG ORDER BY orderexecuted",
                            String.class));
            run.saw(
                    "shelf",
                    jdbc.query("SELECT * FROM shelf ORDER BY 1", (row, n) -> row.getString(1) + " " + row.getInt(2)));
            if (!run.isFirst()) {
                inspect(run, context.getBean(DataSource.class));
            }
        }
    }

    private static void inspect(Run run, DataSource source) throws Exception {
        try (Connection connection = source.getConnection()) {
            Database database =
                    DatabaseFactory.getInstance().findCorrectDatabaseImplementation(new JdbcConnection(connection));
            Liquibase liquibase = new Liquibase(FILE, new ClassLoaderResourceAccessor(), database);
            liquibase.validate();
            snapshot(run, database);
            liquibase.rollback("v1", "first,second");
            run.saw(
                    "not run after a rollback",
                    liquibase.listUnrunChangeSets(new Contexts("first,second"), new LabelExpression()).stream()
                            .map(ChangeSet::getId)
                            .toList());
            snapshot(run, database);
            liquibase.dropAll();
            snapshot(run, database);
        }
    }

    private static void snapshot(Run run, Database database) throws Exception {
        DatabaseSnapshot snapshot = SnapshotGeneratorFactory.getInstance()
                .createSnapshot(database.getDefaultSchema(), database, new SnapshotControl(database));
        run.saw(
                "columns",
                sorted(snapshot.get(Table.class).stream()
                        .filter(table -> !database.isLiquibaseObject(table))
                        .flatMap(table -> table.getColumns().stream())
                        .map(column -> column.getRelation().getName() + "." + column.getName()
                                + (column.isNullable() ? "" : " not null")
                                + (column.isAutoIncrement() ? " numbered" : ""))));
        run.saw(
                "sequences",
                sorted(snapshot.get(Sequence.class).stream()
                        .map(sequence -> sequence.getName() + " " + sequence.getIncrementBy())));
        run.saw("views", sorted(snapshot.get(View.class).stream().map(View::getName)));
        run.saw(
                "foreign keys",
                sorted(snapshot.get(ForeignKey.class).stream().map(key -> key.getName() + " " + key.getDeleteRule())));
        run.saw(
                "unique keys",
                sorted(snapshot.get(UniqueConstraint.class).stream()
                        .map(key -> key.getName() + " " + key.getColumnNames())));
        run.saw(
                "indexes",
                sorted(snapshot.get(Index.class).stream()
                        .filter(index -> index.getName().startsWith("ix_"))
                        .map(index -> index.getName() + " "
                                + index.getColumns().stream()
                                        .map(column -> column.getName())
                                        .toList())));
    }

    private static List<String> sorted(Stream<String> names) {
        return names.sorted().toList();
    }
}
