package org.rethinksql.conformance.cli;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.TermType;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rethinksql.conformance.TestDatabase;
import org.rethinksql.conformance.TestServer;
import org.rethinksql.internal.access.ExportJson;

class VerifyTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource(Store.ALL)
    void namesTheKeysAndColumnsThatDiffer(Store store) throws SQLException {
        Cli cli = new Cli(folder);
        try (TestDatabase source = new TestDatabase(TestServer.available().get(0), "verify");
                Store.Db target = store.create(folder)) {
            Seed.shop(source);
            source.insertDocuments("customers", "[{\"id\": \"c4\", \"name\": \"" + "x".repeat(500) + "\"}]");
            cli.copyAndVerify(source.url(), target.url());
            target.execute(
                    "UPDATE \"customers\" SET \"name\" = 'ada' WHERE \"id\" = 'c1'",
                    "UPDATE \"customers\" SET \"name\" = 'Bo ' WHERE \"id\" = 'c2'",
                    "UPDATE \"customers\" SET \"address_city\" = '', \"joined\" = '2023-11-14 22:13:20' WHERE \"id\" = 'c3'",
                    "UPDATE \"customers\" SET \"name\" = '" + "x".repeat(499) + "y' WHERE \"id\" = 'c4'",
                    "UPDATE \"orders\" SET \"total\" = 0.10000000000000002 WHERE \"id\" = 3",
                    "DELETE FROM \"customers_tags\" WHERE \"tags_index\" = 1",
                    "INSERT INTO \"orders\" (\"id\") VALUES (4)");
            source.server()
                    .run(source.table("orders")
                            .call(TermType.GET, 2)
                            .call(TermType.UPDATE, Map.of("late", true, "total", "7")));
            source.createDocuments("newer", "[]");
            cli.verify(source.url(), target.url())
                    .exitsWith(1)
                    .says(
                            "id = 'c1': name is 'Ada' in the source and 'ada' in the target",
                            "id = 'c2': name is 'Bo' in the source and 'Bo ' in the target",
                            "id = 'c3': address_city is NULL in the source and '' in the target; joined is 2023-11-14T22:13:20.123Z",
                            "id = 'c4': name is 'xxx",
                            "id = 3: total is 0.1 in the source and 0.10000000000000002 in the target",
                            "customers_tags, customers_id = 'c1', tags_index = 1: missing from the target",
                            "orders, id = 4: only in the target",
                            "id = 2: total is stray \"7\" in the source and 7 in the target; late is true in the source and absent",
                            "newer has not been copied");
        }
    }

    @Test
    void countsEqualRowsAndNeedsNoRecordOfACopy() throws SQLException {
        Cli cli = new Cli(folder);
        try (TestDatabase target = new TestDatabase(TestServer.available().get(0), "verify")) {
            Store.Db source = Store.SQLITE.create(folder);
            source.execute(
                    "CREATE TABLE t (a INT, b BIGINT)",
                    "INSERT INTO t VALUES (1, 9007199254740993), (1, 9007199254740993)");
            target.execute(
                    "CREATE TABLE t (a INT, b BIGINT)",
                    "INSERT INTO t VALUES (1, 9007199254740993), (1, 9007199254740992)");
            cli.verify(source.url(), target.url())
                    .exitsWith(1)
                    .says("no record", "b = 9007199254740993: missing", "b = 9007199254740992: only in");
            target.execute("UPDATE t SET b = 9007199254740993");
            assertThat(cli.verify(source.url(), target.url()).succeeds().out()).endsWith("No differences.\n");
        }
    }

    @Test
    void sharesNoConversionWithCopy() {
        var verify = new ClassFileImporter().importPackages("org.rethinksql.internal.migration.verify");
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        ".*\\.(migration\\.convert\\..*|Storage|Casts|Values|Numbers|JsonText|DatumReader|PseudoTypes)")
                .orShould()
                .callMethodWhere(
                        target(owner(equivalentTo(ExportJson.class))).and(target(nameMatching("write|plain|read"))))
                .check(verify);
    }
}
