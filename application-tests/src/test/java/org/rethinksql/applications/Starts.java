package org.rethinksql.applications;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Starts applications one after another in this JVM, and writes what each saw to a file. */
public final class Starts {
    private Starts() {}

    /** Takes a folder, {@code mysql} or {@code postgresql}, the number of the start, and then {@code name=url} for each application. */
    public static void main(String[] arguments) throws IOException {
        System.setProperty("liquibase.analytics.enabled", "false");
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        for (String argument : List.of(arguments).subList(3, arguments.length)) {
            String[] nameAndUrl = argument.split("=", 2);
            Run run = new Run(
                    nameAndUrl[1], arguments[1].equals("mysql"), Integer.parseInt(arguments[2]), new ArrayList<>());
            Instant began = Instant.now();
            try {
                Application.ALL.get(nameAndUrl[0]).get().start(run);
                run.saw("stopped", true);
            } catch (Exception | AssertionError e) {
                StringWriter trace = new StringWriter();
                e.printStackTrace(new PrintWriter(trace));
                run.saw("failed", trace);
            }
            System.out.println(nameAndUrl[0] + " took "
                    + Duration.between(began, Instant.now()).toSeconds() + " s");
            Files.write(folder.resolve(nameAndUrl[0] + "." + run.number()), run.seen());
        }
        System.exit(0);
    }
}
