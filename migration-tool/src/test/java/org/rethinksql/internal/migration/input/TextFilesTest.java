package org.rethinksql.internal.migration.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
    private static final String TEXT = "SELECT 1;\r\nSELECT 'Zürich';";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkDecides(String charset) {
        byte[] bytes = ("\uFEFF" + TEXT).getBytes(Charset.forName(charset));
        assertThat(TextFiles.decode(bytes, "f", StandardCharsets.ISO_8859_1, ""))
                .isEqualTo(TEXT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void unicodeNeedsNoMark(String charset) {
        assertThat(TextFiles.decode(TEXT.getBytes(Charset.forName(charset)), "f", null, ""))
                .isEqualTo(TEXT);
    }

    @Test
    void aCodePageIsNeverGuessed() {
        Charset windows = Charset.forName("windows-1252");
        assertThatThrownBy(() -> TextFiles.decode(TEXT.getBytes(windows), "f", null, "Advice"))
                .hasMessage("f, line 2: this is not UTF-8 text. Advice");
        assertThat(TextFiles.decode(TEXT.getBytes(windows), "f", windows, "")).isEqualTo(TEXT);
    }
}
