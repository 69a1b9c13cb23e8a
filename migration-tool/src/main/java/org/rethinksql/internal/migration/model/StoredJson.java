package org.rethinksql.internal.migration.model;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.value.SqlType;

/** The stored form of an entry: one JSON text for its mapping, and a small one for its checkpoint. */
public final class StoredJson {
    /** The table that holds them in the target. */
    public static final String TABLE = "_rethinksql_copy";

    private static final JsonMapper JSON = JsonMapper.builder()
            .defaultPropertyInclusion(JsonInclude.Value.ALL_NON_NULL)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .addMixIn(SqlType.class, TypeFields.class)
            .build();

    /** The format has no variants, rows or collations, because a mapping holds plain types. */
    @JsonIgnoreProperties({"variant", "fields", "row", "collation", "declared"})
    private interface TypeFields {}

    private StoredJson() {}

    public static String mapping(Entry entry) {
        ObjectNode node = JSON.valueToTree(entry);
        node.remove("checkpoint");
        return node.toString();
    }

    public static String checkpoint(Checkpoint checkpoint) {
        return JSON.valueToTree(checkpoint).toString();
    }

    public static Entry read(String mapping, String checkpoint) {
        try {
            JsonNode node = JSON.readTree(mapping);
            int format = node.path("format").asInt();
            if (format > Entry.FORMAT) {
                throw new Failure("The table " + TABLE + " has format " + format + ", and this rethinksql knows only "
                        + Entry.FORMAT + ". Use a newer release");
            }
            if (!(node instanceof ObjectNode object)
                    || !node.hasNonNull("mapping")
                    || !node.hasNonNull("job")
                    || !JSON.readTree(checkpoint).isObject()) {
                throw new Failure("The table " + TABLE + " has a row that copy did not write");
            }
            return JSON.treeToValue(object.set("checkpoint", JSON.readTree(checkpoint)), Entry.class);
        } catch (JsonProcessingException e) {
            throw new Failure("The table " + TABLE + " is damaged: " + e.getOriginalMessage());
        }
    }
}
