package org.rethinksql.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.rethinksql.internal.cli.Main;
import org.rethinksql.internal.shell.Streams;

/** Runs the command line with its files in one folder: in this JVM, or as a process that can be killed. */
record Cli(Path folder) {
    record Result(int status, String out, String err) {
        Result succeeds() {
            return exitsWith(0);
        }

        Result exitsWith(int expected) {
            assertThat(status).as("%s%n%s", out, err).isEqualTo(expected);
            assertThat(err).doesNotContain("\tat ", "Unexpected java");
            return this;
        }

        Result says(String... parts) {
            assertThat(out + err).contains(parts);
            return this;
        }
    }

    Path migrations(String target) {
        return folder.resolve("migrations" + Integer.toHexString(target.hashCode()));
    }

    Path rejects() {
        return folder.resolve("rejects.jsonl");
    }

    List<String> rejectLines() throws IOException {
        return Files.exists(rejects()) ? Files.readAllLines(rejects()) : List.of();
    }

    Result run(String... args) {
        return run("", Map.of(), args);
    }

    Result run(String input, Map<String, String> environment, String... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        InputStream in = new ByteArrayInputStream(input.getBytes(StandardCharsets.UTF_8));
        int status = Main.run(new Streams(in, out, new PrintWriter(err), environment, false), args);
        return new Result(status, out.toString(), err.toString());
    }

    Result copy(String from, String to, String... options) {
        return run(writing("copy", from, to, options));
    }

    Result verify(String from, String to, String... options) {
        return run(
                Stream.concat(Stream.of("verify", from, to), Stream.of(options)).toArray(String[]::new));
    }

    /** Copies, and expects no reject and no difference. */
    Result copyAndVerify(String from, String to, String... options) {
        Result copied = copy(from, to, options).succeeds();
        verify(from, to).succeeds();
        return copied;
    }

    /** The arguments of a command that writes migrations and rejects. */
    String[] writing(String command, String from, String to, String... options) {
        Stream<String> start = Stream.of(
                command,
                from,
                to,
                "--migrations",
                migrations(to).toString(),
                "--rejects",
                rejects().toString());
        return Stream.concat(start, Stream.of(options)).toArray(String[]::new);
    }

    /** Starts a process with a heap of 256 MB. All that it prints goes to {@link #log}. */
    Process start(String... args) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(
                "-Xmx256m", "-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of(args));
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }

    /** Runs a process to its end. */
    Result finish(Process process) throws IOException, InterruptedException {
        try {
            assertThat(process.waitFor(30, TimeUnit.MINUTES))
                    .as("the process ends")
                    .isTrue();
            return new Result(process.exitValue(), "", log());
        } finally {
            process.destroyForcibly();
        }
    }

    /** Waits until another thread or process makes a condition true. The time limit is far beyond any normal delay. */
    static void await(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(5);
        while (!condition.call()) {
            assertThat(deadline - System.nanoTime()).as("waiting until " + what).isPositive();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
    }
}
