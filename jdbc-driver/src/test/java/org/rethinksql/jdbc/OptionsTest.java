package org.rethinksql.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.beans.Introspector;
import java.beans.PropertyDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.config.Option;
import org.rethinksql.internal.jdbc.Version;

/** Keeps the users of the option list in step with it. */
class OptionsTest {
    private static final List<String> KEYS =
            Stream.of(Option.values()).map(Option::key).toList();

    @Test
    void theDriverListsEveryOptionAndNoPassword() throws SQLException {
        String url = "jdbc:rethinkdb://host/shop?password=secret&pushdown=off";
        DriverPropertyInfo[] options = DriverManager.getDriver(url).getPropertyInfo(url, null);
        assertThat(options).extracting(option -> option.name).isEqualTo(KEYS);
        assertThat(options)
                .extracting(option -> option.value)
                .contains("shop", "off")
                .doesNotContain("secret");
        assertThat(new RethinkDriver().getPropertyInfo("jdbc:rethinkdb://", null))
                .hasSameSizeAs(options);
    }

    @Test
    void theDataSourceHasAPropertyForEveryOption() throws Exception {
        Map<String, PropertyDescriptor> properties = new HashMap<>();
        for (PropertyDescriptor property :
                Introspector.getBeanInfo(RethinkDataSource.class).getPropertyDescriptors()) {
            properties.put(property.getName(), property);
        }
        properties.keySet().removeAll(List.of("class", "connection", "logWriter", "parentLogger", "url"));
        assertThat(properties).containsOnlyKeys(KEYS);
        for (Option option : Option.values()) {
            PropertyDescriptor property = properties.get(option.key());
            Object value =
                    Map.of(int.class, 7, boolean.class, true, String.class, "x").get(property.getPropertyType());
            RethinkDataSource source = new RethinkDataSource();
            property.getWriteMethod().invoke(source, value);
            assertThat(source).extracting("options").isEqualTo(Map.of(option.key(), value.toString()));
            if (option.isSecret()) {
                assertThat(property.getReadMethod()).isNull();
            } else {
                assertThat(property.getReadMethod().invoke(source)).isEqualTo(value);
            }
        }
    }

    @Test
    void theManualDescribesEveryOption() throws IOException {
        List<String> rows = Files.readAllLines(Path.of("../docs/connecting.md")).stream()
                .dropWhile(line -> !line.startsWith("| Option |"))
                .takeWhile(line -> line.startsWith("|"))
                .skip(2)
                .toList();
        assertThat(rows)
                .isEqualTo(Stream.of(Option.values()).map(OptionsTest::row).toList());
    }

    private static String row(Option option) {
        String choices =
                option.choices().stream().map(choice -> "`" + choice + "`").collect(Collectors.joining(", "));
        String fallback = option.defaultValue() == null ? "" : "`" + option.defaultValue() + "`";
        return "| `%s` | %s | %s | %s |".formatted(option.key(), choices, fallback, option.description());
    }

    @Test
    void theDriversVersionIsTheBuilds() throws IOException {
        assertThat(Files.readString(Path.of("pom.xml"))).contains("<version>" + Version.DRIVER.text() + "</version>");
    }

    @Test
    void theDriverLeavesOtherUrlsAlone() throws SQLException {
        assertThat(new RethinkDriver().connect("jdbc:h2:mem:x", null)).isNull();
    }
}
