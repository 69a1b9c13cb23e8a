package org.rethinksql.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import com.rethinkdb.gen.proto.ErrorType;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.error.SqlState;

class ServerErrorsTest {
    /** RethinkDB 2.4.4 can say this while a node is down. */
    @Test
    void aConfigurationThatCannotBeReachedIsUnavailable() {
        String message = "Unexpected exception: The attempt to read or modify the table's configuration failed because"
                + " none of the servers were accessible.  If it was an attempt to modify, the modification did not take place.";
        assertThat(ServerErrors.translate(ErrorType.INTERNAL.value, message, QueryEffect.READS)
                        .state())
                .isEqualTo(SqlState.UNAVAILABLE);
    }
}
