package org.rethinksql.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a program in a JVM of its own, for tests of the heap, the class path or the module path. */
public final class ChildJvm {
    private ChildJvm() {}

    /** The entries of this JVM's class path whose path, with forward slashes, has a match for the pattern. */
    public static String classPath(String pattern) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> Pattern.compile(pattern)
                        .matcher(entry.replace('\\', '/'))
                        .find())
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** Starts a small program from this JVM's class path, with its two output streams joined. The caller ends it. */
    public static Process start(Class<?> program, String... arguments) throws IOException {
        List<String> command =
                java("-Xmx64m", "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path"), program.getName());
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    private static List<String> java(String... arguments) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(arguments));
        return command;
    }

    /** The lines that {@code java} prints, on either stream, when given these arguments. It must exit with 0. */
    public static List<String> run(String... arguments) throws IOException, InterruptedException {
        Path output = Files.createTempFile("child", ".txt");
        Process child = new ProcessBuilder(java(arguments))
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            int status = child.waitFor();
            assertThat(status).as(Files.readString(output)).isZero();
            return Files.readAllLines(output);
        } finally {
            child.destroyForcibly();
            Files.delete(output);
        }
    }
}
