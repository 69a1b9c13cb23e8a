package org.rethinksql.conformance.writes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.emit.Reql;

@ParameterizedClass
@MethodSource(TestServer.ALL)
class FlywayTest {
    @Parameter
    TestServer server;

    @TempDir
    Path scripts;

    private TestDatabase database;

    @BeforeEach
    void createDatabase() {
        database = new TestDatabase(server, "flyway");
    }

    @AfterEach
    void dropDatabase() throws SQLException {
        database.close();
    }

    private FluentConfiguration flyway() {
        return Flyway.configure().dataSource(database.url(), null, null).locations("filesystem:" + scripts);
    }

    private void script(String name, String sql) throws IOException {
        Files.writeString(scripts.resolve(name + ".sql"), sql);
    }

    private List<String> states() {
        return Stream.of(flyway().load().info().all())
                .map(migration -> migration.getVersion() + " " + migration.getState())
                .toList();
    }

    @Test
    void migratesValidatesRepairsAndCleans() throws Exception {
        script("V1__notes", """
                -- A comment; with a semicolon
                CREATE TABLE note (id SERIAL PRIMARY KEY, `the;text` VARCHAR(20));
                CREATE SEQUENCE tickets;
                CREATE VIEW short_note AS SELECT id FROM note;
                INSERT INTO note (`the;text`) VALUES ('a;b'), ($$it's;$$);
                """);
        script("V2__broken", "INSERT INTO note VALUES (7, 'lost'); INSERT INTO note VALUES (1, 'duplicate');");
        assertThat(states()).containsExactly("1 PENDING", "2 PENDING");
        assertThatThrownBy(flyway().load()::migrate).hasMessageContaining("(id)=(1)");
        assertThat(states()).containsExactly("1 SUCCESS", "2 FAILED");
        database.query("SELECT * FROM note").returnsUnordered("1|a;b", "2|it's;");

        script("V2__broken", "INSERT INTO note VALUES (7, 'kept');");
        flyway().load().repair();
        assertThat(flyway().load().migrate().migrationsExecuted).isOne();
        flyway().load().validate();
        script("V2__broken", "INSERT INTO note VALUES (7, 'edited');");
        assertThatThrownBy(flyway().load()::validate).hasMessageContaining("checksum mismatch");
        flyway().load().repair();
        flyway().load().validate();
        database.query("SELECT id FROM short_note").returnsUnordered("1", "2", "7");

        flyway().cleanDisabled(false).load().clean();
        assertThat(server.run(Reql.db(database.name()).call(TermType.TABLE_LIST)))
                .isEqualTo(List.of("_rethinksql"));
        assertThat(states()).containsExactly("1 PENDING", "2 PENDING");
        database.execute("CREATE SEQUENCE tickets", "CREATE VIEW short_note AS SELECT 1 AS one");
    }

    @Test
    void baselinesADatabaseThatReqlMadeAndTakesOverADeadHoldersLock() throws Exception {
        database.createDocuments("users", "[{\"id\": 1, \"age\": 30}]");
        script("V1__existing", "DROP TABLE users;");
        script("V2__birthday", "UPDATE users SET age = age + 1;");
        assertThatThrownBy(flyway().load()::migrate).hasMessageContaining("non-empty schema");
        flyway().load().baseline();

        database.insertDocuments(
                "_rethinksql",
                "[{\"id\": [\"lock\", \"flyway_schema_history\"], \"format\": 1, \"holder\": \"h\", \"expires\": 99999999999}]");
        assertThatThrownBy(flyway().lockRetryCount(0).load()::migrate).hasMessageContaining("Another application");
        changeLock(Map.of("expires", 1700000000, "format", 2));
        assertThatThrownBy(flyway().load()::migrate).hasMessageContaining("newer release");
        changeLock(Map.of("format", 1));
        flyway().load().migrate();
        assertThat(states()).contains("1 BASELINE", "2 SUCCESS");
        database.query("SELECT age FROM users").returns("31");

        script("V3__too_slow", "UPDATE users SET age = 99;");
        Flyway overtaken = flyway().callbacks(new BaseCallback() {
                    @Override
                    public void handle(Event event, Context context) {
                        if (event == Event.AFTER_EACH_MIGRATE) {
                            changeLock(Map.of("holder", "another"));
                        }
                    }
                })
                .load();
        assertThatThrownBy(overtaken::migrate)
                .isInstanceOf(FlywayException.class)
                .hasMessageContaining("took it over");
        database.query("SELECT age FROM users").returns("31");
    }

    @Test
    void eachModeReadsTheHistoryOfTheOthers() throws Exception {
        script(
                "V1__mysql",
                "# It's MySQL's; comment\nCREATE TABLE note (text VARCHAR(9)); INSERT INTO note VALUES (\"a;\"), ('b\\';');");
        inMode("mysql").migrate();
        script("V2__postgresql", "CREATE TYPE mood AS ENUM ('low'); INSERT INTO public.note VALUES ($x$c;$x$);");
        assertThat(inMode("postgresql").migrate().migrationsExecuted).isOne();
        inMode("mysql").validate();
        assertThat(states()).containsExactly("1 SUCCESS", "2 SUCCESS");
        database.query("SELECT * FROM note").returnsUnordered("a;", "b';", "c;");

        inMode("postgresql").clean();
        assertThat(states()).containsExactly("1 PENDING", "2 PENDING");
        database.execute("CREATE TYPE mood AS ENUM ('high')");
    }

    private Flyway inMode(String mode) {
        return flyway().dataSource(database.url("mode=" + mode), null, null)
                .cleanDisabled(false)
                .load();
    }

    private void changeLock(Map<String, Object> fields) {
        server.run(database.table("_rethinksql")
                .call(TermType.GET, List.of("lock", "flyway_schema_history"))
                .call(TermType.UPDATE, fields));
    }

    @Test
    void applicationsThatStartTogetherApplyEachMigrationOnce() throws Exception {
        script("V1__create", "CREATE TABLE runs (version INT); INSERT INTO runs VALUES (1);");
        script("V2__alter", "ALTER TABLE runs ADD COLUMN note VARCHAR(9);");
        script("V3__use", "INSERT INTO runs VALUES (3, 'new');");
        AtomicInteger applied = new AtomicInteger();
        Races.race(
                database,
                3,
                (client, unused) -> applied.addAndGet(flyway().load().migrate().migrationsExecuted));
        assertThat(applied).hasValue(3);
        database.query("SELECT * FROM runs").returnsUnordered("1|NULL", "3|new");
    }
}
