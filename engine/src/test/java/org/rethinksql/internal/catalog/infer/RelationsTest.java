package org.rethinksql.internal.catalog.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.schema.TableSchema;

class RelationsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'customer_id': 'x'         | customers  | id  | t.customer_id
            'customerId': 'x'          | Customer   | id  | t.customerId
            'customerID': 'x'          | customers  | id  | t.customerID
            'Product_id': 'x'          | products   | sku | t.Product_id
            'productSku': 'x'          | products   | sku | t.productSku
            'category_id': 'x'         | categories | id  | t.category_id
            'personId': 'x'            | people     | id  | t.personId
            'order_line_id': 'x'       | OrderLines | id  | t.order_line_id
            'billing_address_id': 'x'  | addresses  | id  | t.billing_address_id
            'author': {'id': 'x'}      | authors    | id  | t.author_id
            'tagIds': ['x']            | tags       | id  | t_tagIds.value
            'items': [{'tag_id': 'x'}] | tags       | id  | t_items.tag_id
            'customer_id': 1           | customers  | id  |
            'customer_name': 'x'       | customers  | id  |
            'paid': 'x'                | pa         | id  |
            """)
    void suggestsWhatTheNamesSay(String field, String parent, String key, String expected) {
        List<TableSchema> parents =
                InferenceTest.of(parent, key, "{'" + key + "': 'x'}").tables(List.of());
        List<String> found = new ArrayList<>();
        for (TableSchema table :
                InferenceTest.of("t", "id", "{'id': 1, " + field + "}").tables(List.of())) {
            Relations.suggest(table, parents)
                    .forEach(suggested -> found.add(
                            table.name().name() + "." + suggested.columns().get(0)));
        }
        assertThat(found).isEqualTo(Stream.ofNullable(expected).toList());
    }
}
