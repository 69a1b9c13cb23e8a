package org.rethinksql.internal.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.plan.Pushdown;

class SettingsTest {
    private static final String SECRET = "s3cr3tw0rd";

    private static Settings parse(String url) {
        return Settings.parse("jdbc:rethinkdb:" + url, new Properties());
    }

    @Test
    void readsTheThreeForms() {
        Settings network = parse("//a,b:1,[::1]:2/shop?user=ada&password=p%26+q&PUSHDOWN=Off&localMemory=2m");
        assertThat(network.target())
                .isEqualTo(new Target.Network(
                        List.of(new Target.Host("a", 28015), new Target.Host("b", 1), new Target.Host("::1", 2))));
        assertThat(network.database()).isEqualTo("shop");
        assertThat(network.get(Option.PASSWORD)).isEqualTo("p&+q");
        assertThat(network.pushdown()).isEqualTo(Pushdown.OFF);
        assertThat(network.localMemory()).isEqualTo(2 * 1024 * 1024);
        assertThat(network.url()).isEqualTo("jdbc:rethinkdb://a,b:1,[::1]:2/shop?user=ada&PUSHDOWN=Off&localMemory=2m");

        assertThat(parse("mem:x").database()).isEqualTo("test");
        assertThat(parse("mem:x?db=y").database()).isEqualTo("y");
        assertThat(parse("dump:my dumps/100%.tar.gz").target())
                .isEqualTo(new Target.Dump(Path.of("my dumps/100%.tar.gz")));
        assertThat(parse("dump:d?readOnly=false").readOnly()).isTrue();
    }

    @Test
    void theUrlWinsOverPropertiesOfWhichUnknownAndBlankOnesAreIgnored() {
        Properties properties = new Properties();
        properties.putAll(Map.of("user", "", "sampleSize", 5, "timeZone", "UTC", "ApplicationName", "tool"));
        Settings settings = Settings.parse("jdbc:rethinkdb://h/d?timeZone=+02:00", properties);
        assertThat(settings.user()).isEqualTo("admin");
        assertThat(settings.sampleSize()).isEqualTo(5);
        assertThat(settings.timeZone()).isEqualTo(ZoneOffset.ofHours(2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            //h/d?pushdwon=off            | Did you mean "pushdown"?
            //h/d?pushdown=never          | one of auto, require, off
            //h/d?sampleSize=-1           | whole number
            //h/d?timeZone=Mars           | time zone
            //h/d?readOnly                | needs a value
            //h/d?db=e                    | twice
            //h:99999/d                   | 65535
            //h,/d                        | hosts
            mem:                          | jdbc:rethinkdb:mem:NAME
            //u:s3cr3tw0rd@h/d            | ?user=NAME
            //u:s3cr3tw0rd?x@h/d          | unknown option
            //h/d;password=s3cr3tw0rd     | follow a ?
            //h?user=u;password=s3cr3tw0rd | joined by &
            //h?password=a&s3cr3tw0rd     | %26
            //h?password=%s3cr3tw0rd      | %25
            //h?password:s3cr3tw0rd       | unknown option
            //h?pasword=s3cr3tw0rd        | Did you mean "password"?
            """)
    void explainsAMistakeWithoutThePassword(String url, String advice) {
        assertThatThrownBy(() -> parse(url))
                .isInstanceOf(SqlError.class)
                .hasMessageContaining(advice)
                .hasMessageNotContaining(SECRET)
                .hasNoCause();
    }

    @Test
    void theAccountKeyTellsServersAndCredentialsApart() {
        assertThat(parse("//h/a?user=u").accountKey())
                .isEqualTo(parse("//h:28015/b?user=u&pushdown=off").accountKey());
        assertThat(Stream.of("//h", "//g", "//h?user=u", "//h?user=u&password=p", "//h?user=up", "mem:h")
                        .map(url -> parse(url).accountKey()))
                .doesNotHaveDuplicates();
    }

    @Test
    void anyUrlGivesSettingsOrOurErrorAndNeitherShowsThePassword() {
        List<String> pieces = new ArrayList<>(List.of("//", "mem:", "dump:", "h", ":", "1", "999999999999", ",", "/"));
        pieces.addAll(List.of("?", "&", "=", "%", "%41", "[", "]", "@", ";", " ", "\0", "\uD800", "é", "true", "4g"));
        Stream.of(Option.values()).forEach(option -> pieces.add("&" + option.key() + "="));
        Random random = new Random(8);
        int accepted = 0;
        for (int round = 0; round < 20_000; round++) {
            StringBuilder url = new StringBuilder(random.nextBoolean() ? "//h/d?" : pieces.get(random.nextInt(3)));
            int secretAt = random.nextInt(6);
            for (int piece = random.nextInt(6); piece >= 0; piece--) {
                url.append(piece == secretAt ? "&password=" + SECRET : pieces.get(random.nextInt(pieces.size())));
            }
            String shown;
            try {
                Settings settings = parse(url.toString());
                shown = settings.toString() + settings.localMemory() + settings.timeZone() + settings.accountKey();
                assertThat(Settings.parse(settings.url(), new Properties()).target())
                        .isEqualTo(settings.target());
                accepted++;
            } catch (SqlError e) {
                shown = e.getMessage();
            }
            assertThat(shown).as("%s", url).doesNotContain(SECRET);
        }
        assertThat(accepted).isBetween(1000, 19_000);
    }
}
