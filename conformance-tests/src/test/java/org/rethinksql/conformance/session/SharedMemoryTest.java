package org.rethinksql.conformance.session;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.rethinksql.conformance.ChildJvm;

@Timeout(120)
class SharedMemoryTest {
    @Test
    void manySessionsSpillWhereTogetherTheyWouldFillTheHeap() throws Exception {
        assertThat(ChildJvm.run("-Xmx56m", "-cp", ChildJvm.classPath(""), ManySortsClient.class.getName()))
                .containsExactly(ManySortsClient.SESSIONS * ManySortsClient.ROWS + " in order, 0 reserved");
    }
}
