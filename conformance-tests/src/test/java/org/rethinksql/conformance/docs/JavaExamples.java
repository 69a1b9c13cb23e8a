package org.rethinksql.conformance.docs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles Java as the body of a method, and runs it. It must print what the page shows, and no more. */
final class JavaExamples {
    private static final String CLASS = """
            import com.zaxxer.hikari.*;
            import java.sql.*;
            import org.flywaydb.core.*;
            import org.rethinksql.jdbc.*;
            import org.rethinksql.translator.*;

            public class Example {
                public static void run(java.io.PrintWriter standardOutput) throws Exception {
                    %s
                }
            }
            """;

    private JavaExamples() {}

    static void run(Block block, Sandbox sandbox) throws Exception {
        // The class has this import already.
        String body = sandbox.withOwnUrls(block.text())
                .replace("import java.sql.*;", "")
                .replace("System.out", "standardOutput")
                .replace("filesystem:", "filesystem:" + sandbox.file("") + "/");
        Path classes = Files.createTempDirectory(sandbox.file(""), "example");
        compile(block, Files.writeString(classes.resolve("Example.java"), CLASS.formatted(body)));

        StringWriter printed = new StringWriter();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {classes.toUri().toURL()}, JavaExamples.class.getClassLoader())) {
            loader.loadClass("Example").getMethod("run", PrintWriter.class).invoke(null, new PrintWriter(printed));
        }
        assertThat(printed.toString().lines()).as("%s prints", block).containsExactlyElementsOf(block.output());
    }

    private static void compile(Block block, Path source) {
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        String classPath = System.getProperty("java.class.path");
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, null, errors, "-proc:none", "-encoding", "UTF-8", "-cp", classPath, source.toString());
        assertThat(status)
                .as("%s: %s", block, errors.toString(StandardCharsets.UTF_8))
                .isZero();
    }
}
