package org.rethinksql.internal.migration.schema;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.rethinksql.internal.error.SqlError;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.lex.Token;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.dialect.Queries;
import org.rethinksql.internal.migration.input.ConnectionSource;
import org.rethinksql.internal.migration.input.TextFiles;
import org.rethinksql.internal.migration.message.Failure;
import org.rethinksql.internal.migration.store.ProgressListener;
import org.rethinksql.internal.migration.store.Target;

/** A folder of versioned migrations. A file that someone has edited is applied as it is, and never overwritten. */
public final class Migrations {
    private static final Pattern FILE_NAME = Pattern.compile("V(\\d{1,18})__(.*)\\.sql");
    private static final String HEADER =
            "-- Written by rethinksql (%08x). If it is edited before it is applied, the edit is kept.\n\n";

    private final Target target;
    private final Path folder;
    private final String history;
    private final ProgressListener listener;
    /** The number of versions that were applied without Flyway, and so are in no history table. */
    private long unrecorded;

    private record Version(long version, String description, Path file) {}

    public Migrations(Target target, Path folder, String history, ProgressListener listener) {
        this.target = target;
        this.folder = folder;
        this.history = history;
        this.listener = listener;
    }

    /** Writes the next version and applies it, unless it would be empty. Tells whether an edited file was applied. */
    public boolean apply(String description, List<String> statements) throws SQLException {
        Version edited = null;
        long version = nextVersion();
        for (Version script : pending(version)) {
            if (isEdited(script)) {
                edited = script.description().equals(description) ? script : edited;
            } else if (!statements.isEmpty() || script.description().equals(description)) {
                delete(script);
            }
        }
        if (edited == null && statements.isEmpty()) {
            return false;
        }
        Version script = edited == null ? write(version, description, statements) : edited;
        listener.note("Applying " + script.file() + (edited == null ? "" : ", as it was edited"));
        try {
            migrate(script.version());
        } catch (FlywayException e) {
            if (!String.valueOf(e.getMessage())
                    .matches("(?s)(Unsupported Database|No Flyway database plugin|No database found).*")) {
                throw new Failure(
                        "Cannot apply " + script.file(), e.getCause() instanceof SQLException cause ? cause : e);
            }
            listener.warn("Flyway does not know the target, so the migrations are applied without a history");
            Queries.execute(target.database().main(), statementsOf(script.file()));
            unrecorded++;
        }
        return edited != null;
    }

    /** Writes these as the next versions, for a person to edit. */
    public List<Path> writeOnly(Map<String, List<String>> steps) throws SQLException {
        long version = nextVersion();
        for (Version script : pending(version)) {
            if (isEdited(script)) {
                throw new Failure(
                        script.file() + " has been edited, and is not overwritten. Remove it to write it anew");
            }
        }
        pending(version).forEach(Migrations::delete);
        List<Path> files = new ArrayList<>();
        steps.forEach((description, statements) -> {
            if (!statements.isEmpty()) {
                files.add(write(version + files.size(), description, statements).file());
            }
        });
        return files;
    }

    /** Whether this migration's file exists but is not in the history, so that part of it may have been applied. */
    boolean wasInterrupted(String description) throws SQLException {
        return pending(nextVersion()).stream()
                .anyMatch(script -> script.description().equals(description));
    }

    /**
     * Closes Flyway's connections itself. Flyway leaks one for an unknown database, which may then not save its file.
     */
    private void migrate(long version) throws SQLException {
        List<Connection> opened = new ArrayList<>();
        try {
            migrate(version, () -> {
                Connection connection = target.database().connect();
                opened.add(connection);
                return connection;
            });
        } finally {
            for (Connection connection : opened) {
                connection.close();
            }
        }
    }

    private void migrate(long version, ConnectionSource database) throws SQLException {
        Flyway flyway = FlywaySetup.of(database, folder)
                .table(history)
                .target(String.valueOf(version))
                // The target may have tables of its own, and earlier versions may lie in another folder.
                .baselineOnMigrate(true)
                .baselineVersion("0")
                .validateOnMigrate(false)
                .load();
        if (versions(false) >= 0) {
            flyway.repair();
        }
        flyway.migrate();
    }

    private long nextVersion() throws SQLException {
        return Math.max(unrecorded, versions(true)) + 1;
    }

    /** The highest version that succeeded, or that failed; -1 if there is none. */
    private long versions(boolean succeeded) throws SQLException {
        Dialect dialect = target.dialect();
        if (!target.tables().contains(history)) {
            return -1;
        }
        return Queries.list(
                        target.database().main(),
                        "SELECT " + dialect.quote(List.of("version", "success")) + " FROM " + dialect.quote(history),
                        row -> {
                            String version = row.getString(1);
                            return version != null && row.getBoolean(2) == succeeded
                                    ? Long.parseLong(version.replaceFirst("\\D.*", ""))
                                    : -1;
                        })
                .stream()
                .reduce(-1L, Math::max);
    }

    private List<Version> pending(long from) {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            List<Version> scripts = new ArrayList<>();
            files.forEach(file -> {
                Matcher name = FILE_NAME.matcher(file.getFileName().toString());
                if (name.matches() && Long.parseLong(name.group(1)) >= from) {
                    scripts.add(new Version(Long.parseLong(name.group(1)), name.group(2), file));
                }
            });
            return scripts;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Version write(long version, String description, List<String> statements) {
        String body = statements.stream()
                .map(sql -> sql.startsWith("--") ? sql + "\n" : sql + ";\n")
                .collect(Collectors.joining("\n"));
        Path file = folder.resolve("V" + version + "__" + description + ".sql");
        try {
            Files.createDirectories(folder);
            // The file is written under another name first, because a partly written one would look edited.
            Path draft = Files.writeString(folder.resolve(".draft"), header(body) + body);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
            if (body.contains("${")) {
                Files.writeString(settingsOf(file), "placeholderReplacement=false\n");
            }
        } catch (IOException e) {
            throw new Failure("Cannot write " + file, e);
        }
        return new Version(version, description, file);
    }

    /** Splits a migration at its semicolons, for a database that Flyway does not know. */
    private static List<String> statementsOf(Path file) {
        try {
            String text = TextFiles.read(file, null, "Save it as UTF-8");
            List<String> statements = new ArrayList<>();
            int start = -1;
            for (Token token : Lexer.tokenize(text)) {
                if (!token.is(";") && token.type() != Token.Type.END) {
                    start = start < 0 ? token.start() : start;
                } else if (start >= 0) {
                    statements.add(text.substring(start, token.start()));
                    start = -1;
                }
            }
            return statements;
        } catch (SqlError e) {
            throw new Failure("Cannot read " + file, e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isEdited(Version script) {
        try {
            String text = new String(Files.readAllBytes(script.file()), StandardCharsets.UTF_8);
            String body = text.substring(Math.min(text.length(), header("").length()));
            return !text.equals(header(body) + body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String header(String body) {
        CRC32 checksum = new CRC32();
        checksum.update(body.getBytes(StandardCharsets.UTF_8));
        return HEADER.formatted(checksum.getValue());
    }

    private static void delete(Version script) {
        try {
            Files.delete(script.file());
            Files.deleteIfExists(settingsOf(script.file()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path settingsOf(Path file) {
        return file.resolveSibling(file.getFileName() + ".conf");
    }
}
