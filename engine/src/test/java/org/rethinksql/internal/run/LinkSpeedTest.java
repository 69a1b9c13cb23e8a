package org.rethinksql.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.PrimitiveIterator;
import java.util.Properties;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rethinksql.internal.config.Settings;
import org.rethinksql.internal.wire.Connector;
import org.rethinksql.internal.wire.ReqlClient;

/** The clock is scripted. 256 kB take 21 ms at 100 Mbit/s, which is 12.5 bytes a microsecond. */
class LinkSpeedTest {
    @ParameterizedTest
    @CsvSource({
        "a quiet link,              20 41 20 41 20 41",
        "a stall without the text,  90 41 20 41 40 41",
        "a stall with the text,     20 99 20 41 20 75",
        "a stall in every pair,     35 41 20 80 39 41"
    })
    void stallsDoNotChangeTheSpeed(String noise, String millis) {
        assertThat(speed(millis)).as(noise).isCloseTo(12.5, withinPercentage(1));
    }

    @Test
    void aFastLinkIsProbedOnce() {
        assertThat(speed("1 2")).isCloseTo(262.1, withinPercentage(1));
    }

    /** Given the milliseconds of each query, without the text and with it in turn. */
    private static double speed(String millis) {
        PrimitiveIterator.OfLong ticks = Stream.of(millis.split(" "))
                .flatMapToLong(each -> LongStream.of(0, Long.parseLong(each) * 1_000_000))
                .iterator();
        try (ReqlClient server = Connector.connect(Settings.parse("jdbc:rethinkdb:mem:link", new Properties()))) {
            return new LinkSpeed(server, ticks::nextLong).bytesPerMicro();
        }
    }
}
