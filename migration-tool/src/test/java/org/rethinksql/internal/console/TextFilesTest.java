package org.rethinksql.internal.console;

import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.console.TextFiles;
import org.junit.jupiter.params.provider.ValueSource;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class TextFilesTest {
    private static final String TEXT = "SELECT 1;\r\nSELECT 'Zürich';";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkDecides(String charset) {
        byte[] bytes = ("\uFEFF" + TEXT).getBytes(Charset.forName(charset));
        assertThat(TextFiles.decode(bytes, "f", StandardCharsets.ISO_8859_1, "")).isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void unicodeNeedsNoMark(String charset) {
        assertThat(TextFiles.decode(TEXT.getBytes(Charset.forName(charset)), "f", null, "")).isEqualTo(TEXT);
    }

    @Test
    void aCodePageIsNeverGuessed() {
        Charset windows = Charset.forName("windows-1252");
        assertThatThrownBy(() -> TextFiles.decode(TEXT.getBytes(windows), "f", null, "Advice"))
                .hasMessage("f, line 2: this is not UTF-8 text. Advice");
        assertThat(TextFiles.decode(TEXT.getBytes(windows), "f", windows, "")).isEqualTo(TEXT);
    }
}
