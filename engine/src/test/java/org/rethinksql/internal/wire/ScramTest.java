package org.rethinksql.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The values are those of the example in RFC 7677. */
class ScramTest {
    private static final String NONCE = "rOprNGfwEbeRWgbNEkqO%hvYDpWUa2RaTCAfuxFIlj)hNlF$k0";
    private static final String SALT = ",s=W22ZaJ0SNY7soEsUEjb6gQ==";

    private final Scram scram = new Scram("user", "pencil", "rOprNGfwEbeRWgbNEkqO");

    @Test
    void provesThePasswordAndDemandsTheServersProof() throws IOException {
        assertThat(scram.firstMessage()).isEqualTo("n,,n=user,r=rOprNGfwEbeRWgbNEkqO");
        assertThat(scram.finalMessage("r=" + NONCE + SALT + ",i=4096"))
                .isEqualTo("c=biws,r=" + NONCE + ",p=dHzbZapWIk4jUhN+Ute9ytag9zjfMHgsqmmiz7AndVQ=");
        scram.verify("v=6rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4=");
        assertThatThrownBy(() -> scram.verify("v=7rriTRBi23WpRR/wtup+mMhUZUn/dB5nLTJRsjl95G4="))
                .hasMessageContaining("did not prove");
    }

    @Test
    void refusesAnOddChallenge() {
        assertThatThrownBy(() -> scram.finalMessage("r=other" + SALT + ",i=4096"))
                .hasMessageContaining("not valid");
        assertThatThrownBy(() -> scram.finalMessage("r=" + NONCE + SALT + ",i=999999999"))
                .hasMessageContaining("rounds");
        assertThatThrownBy(() -> scram.finalMessage("r=" + NONCE + ",s=*,i=1")).isInstanceOf(IOException.class);
    }
}
