package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A merged jar holds each licence and notice of its libraries, and an entry for each library that carries none. */
class LicensesIT {
    @ParameterizedTest
    @ValueSource(strings = {"driverJar", "toolJar"})
    void noLibraryIsBundledWithoutItsLicense(String property) throws IOException {
        Path jar = Path.of(System.getProperty(property));
        String shipped = String.join("\n", legalTexts(jar).values());
        String libraries = Files.readString(jar.resolveSibling("bundled.classpath"));
        assertThat(libraries).contains("re2j");

        List<String> missing = new ArrayList<>();
        for (String location : libraries.strip().split(File.pathSeparator)) {
            Path library = Path.of(location);
            // A Maven repository keeps it in ARTIFACT/VERSION.
            String artifact = library.getParent().getParent().getFileName().toString();
            Map<String, String> carried = legalTexts(library);
            if (carried.isEmpty() && shipped.lines().noneMatch(("== " + artifact)::equals)) {
                missing.add(artifact + " needs an entry in the folder licenses");
            }
            carried.forEach((name, text) -> {
                if (!shipped.contains(text)) {
                    missing.add(name + " of " + artifact + " was lost in the merge");
                }
            });
        }
        assertThat(missing).isEmpty();
    }

    private static Map<String, String> legalTexts(Path jar) throws IOException {
        Map<String, String> texts = new TreeMap<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                String name = entry.getName();
                if (name.matches("(?i).*(licen[cs]e|notice).*") && !name.endsWith(".class") && !entry.isDirectory()) {
                    texts.put(name, new String(zip.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1));
                }
            }
        }
        return texts;
    }
}
