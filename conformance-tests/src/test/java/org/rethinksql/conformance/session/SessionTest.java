package org.rethinksql.conformance.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.rethinkdb.gen.proto.TermType;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.ChildJvm;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.error.SqlState;
import org.rethinksql.internal.memory.MemoryBudget;
import org.rethinksql.internal.schema.ResultColumn;
import org.rethinksql.internal.schema.StatementDescription;
import org.rethinksql.internal.session.CommandKind;
import org.rethinksql.internal.session.Completion;
import org.rethinksql.internal.session.Execution;
import org.rethinksql.internal.session.ExecutionOptions;
import org.rethinksql.internal.session.PreparedCommand;
import org.rethinksql.internal.session.Result;
import org.rethinksql.internal.session.Session;
import org.rethinksql.internal.session.TransactionStatus;
import org.rethinksql.internal.value.SqlType;
import org.rethinksql.internal.value.TypedValue;

/** What a front end other than JDBC relies on. */
@ParameterizedClass
@MethodSource(TestServer.ALL)
@Timeout(120)
class SessionTest {
    @RegisterExtension
    static final TestDatabases DATABASES = new TestDatabases("session")
            .withRethink(database -> database.execute(
                    "CREATE TABLE t (id INT PRIMARY KEY, name TEXT)", "INSERT INTO t VALUES (1, 'a'), (2, 'b')"));

    private final TestServer server;
    private final Session session;

    SessionTest(TestServer server) {
        this.server = server;
        session = Session.open(Settings.parse(DATABASES.on(server).url(), new Properties()));
    }

    @AfterEach
    void close() {
        session.close();
    }

    private Result run(String sql) {
        return SessionOnlyClient.run(session, sql);
    }

    private static void fails(SqlState state, ThrowingCallable call) {
        assertThat(catchThrowableOfType(SqlError.class, call))
                .extracting(SqlError::state)
                .isEqualTo(state);
    }

    @Test
    void worksInAJvmWithoutJdbc() throws Exception {
        String classPath = ChildJvm.classPath(
                "/(translator|engine|embedded-server)/|conformance-tests/|jsqlparser|rethinkdb-driver|jackson-core|re2j");
        try (TestDatabase database = new TestDatabase(server, "nojdbc")) {
            assertThat(ChildJvm.run(
                            "--limit-modules",
                            "java.logging",
                            "-cp",
                            classPath,
                            SessionOnlyClient.class.getName(),
                            database.url()))
                    .containsExactly(
                            "java.sql: false",
                            "INSERT 5 IN_TRANSACTION",
                            "others see 0",
                            "others see 5",
                            "[[1], [2]] null",
                            "CANCELLED",
                            "[[3], [4], [5]] 5");
        }
    }

    @Test
    void describesAndBindsParameters() {
        PreparedCommand query = session.prepare("SELECT name FROM t WHERE id = ?");
        StatementDescription description = session.describe(query);
        assertThat(description.parameters()).containsExactly(SqlType.INTEGER);
        assertThat(description.columns()).extracting(ResultColumn::label).containsExactly("name");

        List<TypedValue> two = List.of(new TypedValue(2L, SqlType.INTEGER));
        assertThat(session.newExecution(ExecutionOptions.DEFAULT)
                        .execute(query, two)
                        .next())
                .containsExactly("b");
        fails(
                SqlState.PARAMETER_NOT_SET,
                () -> session.newExecution(ExecutionOptions.DEFAULT).execute(query, List.of()));
    }

    @Test
    void aChangeCountsAllItsRowsAndNoCancelHidesThem() {
        run("BEGIN");
        Execution execution = session.newExecution(new ExecutionOptions(Duration.ZERO, 1, null));
        Result result = execution.execute(session.prepare("UPDATE t SET name = 'z' RETURNING name"), List.of());
        execution.cancel();
        assertThat(result.fetch(10)).containsExactly(new Object[] {"z"});
        assertThat(result.completion()).isEqualTo(new Completion(CommandKind.UPDATE, 2, List.of(), List.of()));

        assertThat(run("ROLLBACK").completion().kind()).isEqualTo(CommandKind.ROLLBACK);
        assertThat(session.transactionStatus()).isEqualTo(TransactionStatus.AUTO_COMMIT);
    }

    @Test
    void aTimeoutCanBeShorterThanASecond() {
        Execution execution = session.newExecution(new ExecutionOptions(Duration.ofMillis(50), 0, null));
        assertThatThrownBy(() -> execution
                        .execute(session.prepare("SELECT * FROM CHANGES(t)"), List.of())
                        .next())
                .hasMessageContaining("timeout of 0.05 s");
        assertThat(run("SELECT count(*) FROM t").next()).containsExactly(2L);
    }

    @Test
    void aCancelBeforeTheStartIsNotLost() {
        Execution execution = session.newExecution(ExecutionOptions.DEFAULT);
        execution.cancel();
        fails(SqlState.CANCELLED, () -> execution.execute(session.prepare("DELETE FROM t"), List.of()));
        assertThat(run("SELECT count(*) FROM t").next()).containsExactly(2L);
    }

    @Test
    void closingGivesBackTheMemoryOfResultsAndTransactions() {
        // Other tests may have left results for the garbage collector, so the total can also fall by itself.
        long before = MemoryBudget.PROCESS.reserved();
        run("BEGIN");
        run("INSERT INTO t SELECT i, repeat('x', 20000) FROM generate_series(10, 109) s (i)");
        Result sorted = run("SELECT name FROM t ORDER BY name");
        long during = MemoryBudget.PROCESS.reserved();
        session.close();
        assertThat(MemoryBudget.PROCESS.reserved()).isLessThanOrEqualTo(before).isLessThan(during - 3_000_000);
        fails(SqlState.CONNECTION_CLOSED, sorted::next);
    }

    @Test
    void logsInWithAnyNameAndPassword() {
        assumeTrue(server == TestServer.REAL, "The embedded server has one account");
        Term users = Reql.table("rethinkdb", "users");
        // The server drops the character after an escaped comma, so only a name that ends in one can log in.
        String user = TestServer.uniqueName("é\"") + ",";
        String password = "p\u00e4\u00a0\ufb01 😀";
        server.run(users.call(TermType.INSERT, Map.of("id", user, "password", password)));
        try (Session account =
                Session.open(session.settings().with(Option.USER, user).with(Option.PASSWORD, password))) {
            assertThat(SessionOnlyClient.run(account, "SELECT current_user").next())
                    .containsExactly(user);
            fails(
                    SqlState.INVALID_AUTHORIZATION,
                    () -> Session.open(account.settings().with(Option.PASSWORD, "p")));
        } finally {
            server.run(users.call(TermType.GET, user).call(TermType.DELETE));
        }
    }
}
