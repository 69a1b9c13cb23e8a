package org.rethinksql.internal.migration.message;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessagesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:rethinkdb://h/db?password=s3cret&user=u",
                "jdbc:rethinkdb://h/db?sslPassword=a s3cret",
                "jdbc:rethinkdb://h/db?password=a&s3cret",
                "jdbc:h2:~/db;PASSWORD=s3cret;USER=u",
                "jdbc:sqlserver://h;pwd={a;b=s3cret}",
                "jdbc:mysql://u:p@s3cret@h/db",
                "jdbc:oracle:thin:u/s3cret@h"
            })
    void hidesPasswordsInUrls(String url) {
        assertThat(Messages.withoutPasswords("Cannot open " + url))
                .contains("***")
                .doesNotContain("s3cret");
    }

    @Test
    void keepsTheRestOfAUrl() {
        assertThat(Messages.withoutPasswords("jdbc:x://h:1/db?password=a&user=me@example.com"))
                .isEqualTo("jdbc:x://h:1/db?password=***&user=me@example.com");
    }
}
