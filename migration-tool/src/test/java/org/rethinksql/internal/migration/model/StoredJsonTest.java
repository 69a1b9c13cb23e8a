package org.rethinksql.internal.migration.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.value.Kind;
import org.rethinksql.internal.value.SqlType;

/** Targets hold these texts. They must go on being read, so they are never edited. */
class StoredJsonTest {
    private static final String MAPPING = """
            {"format":1,
             "job":{"id":"0a1b2c3d","source":"jdbc:rethinkdb://db1/shop","dialect":"RethinkDB",
              "style":{"objects":"COLUMNS","arrays":"TABLES","nameCase":"KEEP","orphans":"NOT_VALID","escapeNul":true},
              "leftOut":["logs"],"appends":false,"history":"flyway_schema_history"},
             "mapping":{"flow":"FROM_INFERRED","keyField":"id","pairs":[{
              "source":{"name":"orders","arrays":[],"columns":[{"name":"id",
               "type":{"kind":"WHOLE","precision":-1,"scale":-1},"typeName":"BIGINT","role":"FIELD","path":["id"],
               "nullable":false}],"primaryKey":["id"],"indexes":[],"foreignKeys":[],"checks":[]},
              "target":{"name":"sales","arrays":[["items"]],"columns":[{"name":"id",
               "type":{"kind":"DECIMAL","precision":9,"scale":0},"typeName":"numeric(9,0)","role":"ROOT_KEY","path":[],
               "nullable":true,"defaultSql":"1","nextValue":7,"comment":"c"}],"primaryKey":["id"],
               "indexes":[{"name":"i","columns":["id"],"unique":true}],
               "foreignKeys":[{"name":"f","columns":["id"],"parent":"p","parentColumns":["k"],"onDelete":"CASCADE",
                "onUpdate":"NO_ACTION","inferred":true}],"checks":[{"name":"c","sql":"id>0"}],"comment":"t"}}],
              "where":"id>1","escapeNul":true,"estimatedRows":1500},
             "stage":"LOADING"}""".replaceAll("\\s", "");
    private static final String CHECKPOINT = """
            {"position":"1000","read":1000,"written":[999],"rejected":1,"complete":false}""";

    @Test
    void readsFormatOne() {
        Entry entry = StoredJson.read(MAPPING, CHECKPOINT);
        assertThat(entry.name()).isEqualTo("sales");
        assertThat(entry.stage()).isEqualTo(Entry.Stage.LOADING);
        assertThat(entry.checkpoint()).isEqualTo(new Checkpoint("1000", 1000, List.of(999L), 1, false));
        assertThat(entry.mapping().target().column("id").type()).isEqualTo(new SqlType(Kind.DECIMAL, 9, 0));
        assertThat(StoredJson.mapping(entry)).isEqualTo(MAPPING);
        assertThat(StoredJson.checkpoint(entry.checkpoint())).isEqualTo(CHECKPOINT);
    }

    @Test
    void refusesANewerFormat() {
        assertThatThrownBy(() -> StoredJson.read("{\"format\":2}", "{}")).hasMessageContaining("Use a newer release");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"format\":1}", "{\"format\":1,"})
    void namesDamage(String mapping) {
        assertThatThrownBy(() -> StoredJson.read(mapping, CHECKPOINT))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("_rethinksql_copy");
    }
}
