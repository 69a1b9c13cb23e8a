package org.rethinksql.conformance.reql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.rethinkdb.gen.proto.TermType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestDatabases;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.emit.Reql;
import org.rethinksql.internal.emit.Term;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.value.Cursor;
import org.rethinksql.internal.value.JsonText;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.DatumReader;
import org.rethinksql.internal.wire.ReqlClient;

/** What both servers send on a changefeed. It is read with our own client, since the official one's cursors hang. */
class ChangefeedFactsTest {
    @RegisterExtension
    static final TestDatabases DB = new TestDatabases("feeds").withRethink(db -> db.createDocuments("t", "[]", "n"));

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void table(TestServer server) {
        sends(
                server,
                table -> table.call(TermType.CHANGES).with("include_states", true),
                1,
                "{state:ready}",
                "{new_val:{id:1,n:7},old_val:{id:1,n:5}}",
                "{new_val:{id:1,n:1},old_val:{id:1,n:7}}",
                "{new_val:{id:1,n:6},old_val:{id:1,n:1}}",
                "{new_val:null,old_val:{id:1,n:6}}");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void filteredSelectionFromItsCurrentRows(TestServer server) {
        Term large = Reql.func("row", row -> row.field("n").call(TermType.GT, 4));
        sends(
                server,
                table -> table.call(TermType.FILTER, large)
                        .call(TermType.CHANGES)
                        .with("include_initial", true)
                        .with("include_states", true)
                        .with("include_types", true),
                3,
                "{state:initializing,type:state}",
                "{new_val:{id:1,n:5},type:initial}",
                "{state:ready,type:state}",
                "{new_val:{id:1,n:7},old_val:{id:1,n:5},type:change}",
                "{new_val:null,old_val:{id:1,n:7},type:remove}",
                "{new_val:{id:1,n:6},old_val:null,type:add}",
                "{new_val:null,old_val:{id:1,n:6},type:remove}");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void indexRangeAndSingleDocument(TestServer server) {
        sends(
                server,
                table -> table.call(TermType.BETWEEN, 0, 6)
                        .with("index", "n")
                        .call(TermType.PLUCK, "n")
                        .call(TermType.CHANGES),
                0,
                "{new_val:null,old_val:{n:5}}",
                "{new_val:{n:1},old_val:null}",
                "{new_val:null,old_val:{n:1}}");
        sends(
                server,
                table -> table.call(TermType.GET, 1)
                        .call(TermType.CHANGES)
                        .with("include_initial", true)
                        .field("new_val"),
                1,
                "{id:1,n:5}",
                "{id:1,n:7}",
                "{id:1,n:1}",
                "{id:1,n:6}",
                "null");
    }

    @ParameterizedTest
    @MethodSource(TestServer.ALL)
    void endsWithAnErrorWhenItsTableIsDropped(TestServer server) {
        TestDatabase database = DB.on(server);
        database.createDocuments("doomed", "[]");
        try (ReqlClient client = Connector.connect(Settings.parse(database.url(), new Properties()));
                Cursor<Object> feed = client.open(
                        database.table("doomed").call(TermType.CHANGES).with("include_states", true),
                        DatumReader::read)) {
            feed.next();
            server.run(Reql.db(database.name()).call(TermType.TABLE_DROP, "doomed"));
            assertThatThrownBy(feed::next).isInstanceOf(SqlError.class).hasMessageContaining("Changefeed aborted");
        }
    }

    /** Opens a feed, reads its first items, then takes one document's {@code n} from 5 to 7, 7, 1, 6 and deletes it. */
    private static void sends(TestServer server, UnaryOperator<Term> query, int opening, String... expected) {
        TestDatabase database = DB.on(server);
        database.insertDocuments("t", "[{\"id\": 1, \"n\": 5}]");
        List<String> items = new ArrayList<>();
        try (ReqlClient client = Connector.connect(Settings.parse(database.url(), new Properties()));
                Cursor<String> feed = client.open(
                        query.apply(database.table("t")),
                        parser -> JsonText.write(DatumReader.read(parser)).replaceAll("[\" ]", ""))) {
            while (items.size() < opening) {
                items.add(feed.next());
            }
            Term document = database.table("t").call(TermType.GET, 1);
            List.of(7, 7, 1, 6).forEach(n -> server.run(document.call(TermType.UPDATE, Map.of("n", n))));
            server.run(document.call(TermType.DELETE));
            while (items.size() < expected.length) {
                items.add(feed.next());
            }
        }
        assertThat(items).containsExactly(expected);
    }
}
