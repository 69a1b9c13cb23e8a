package org.rethinksql.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TestServerTest {
    @Test
    void usesTheServersThatThereAreUnlessTold() {
        assertThat(TestServer.chosen("", false)).containsExactly(TestServer.EMBEDDED);
        assertThat(TestServer.chosen("", true)).containsExactly(TestServer.EMBEDDED, TestServer.REAL);
        assertThat(TestServer.chosen("real", true)).containsExactly(TestServer.REAL);
    }

    @Test
    void refusesAServerThatIsAbsentOrMisspelt() {
        assertThatThrownBy(() -> TestServer.chosen("real", false)).hasMessageContaining("RETHINKDB_URL");
        assertThatThrownBy(() -> TestServer.chosen("embedded,real", false)).hasMessageContaining("RETHINKDB_URL");
        assertThatThrownBy(() -> TestServer.chosen("rael", true)).hasMessageContaining("not rael");
    }
}
