package org.rethinksql.internal.embedded.dump;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.embedded.datum.DatumJson;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.ReqlError;

/**
 * Reads a {@code rethinkdb dump} archive or a {@code rethinkdb export} folder of any size in constant memory. Every
 * failure is a {@link DumpException}.
 */
public final class DumpReader {
    /** Names that start with a dot, such as those that macOS adds to archives, belong to no table. */
    private static final Pattern FILE =
            Pattern.compile("(?:^|/)([^/.][^/]*)/([^/.][^/]*)\\.(info|json|ndjson|csv|jsongz)$");

    private static final int MAX_INFO_BYTES = 16 << 20;

    private final Path dump;
    private final Map<String, DumpTable> tables;

    private DumpReader(Path dump, Map<String, DumpTable> tables) {
        this.dump = dump;
        this.tables = tables;
    }

    /** Reads the description of every table, and checks that an archive is whole. It leaves nothing open. */
    public static DumpReader open(Path dump) {
        Map<String, DumpTable> tables = new TreeMap<>();
        Set<String> withData = new TreeSet<>();
        try (Entries entries = Entries.of(dump)) {
            for (Matcher file = nextFile(entries); file != null; file = nextFile(entries)) {
                boolean fresh = switch (file.group(3)) {
                    case "info" -> tables.put(tableName(file), describe(file, entries.content())) == null;
                    case "json", "ndjson" -> withData.add(tableName(file));
                    default -> throw new IOException(fileName(file) + " is not plain JSON. Export with --format json.");
                };
                if (!fresh) {
                    throw new IOException("it holds the table " + tableName(file) + " twice");
                }
            }
            requireEach(tables.keySet(), withData, ".json");
            requireEach(withData, tables.keySet(), ".info");
            if (tables.isEmpty()) {
                throw new IOException("it holds no tables (files named DATABASE/TABLE.info and DATABASE/TABLE.json)");
            }
        } catch (IOException e) {
            throw failure(dump, e);
        }
        return new DumpReader(dump, tables);
    }

    /** Text that changes when the dump's files do. */
    public static String fingerprint(Path dump) {
        try {
            StringBuilder text = new StringBuilder();
            for (Path file : Files.isDirectory(dump) ? Entries.files(dump) : List.of(dump)) {
                text.append(List.of(file.toRealPath(), Files.size(file), Files.getLastModifiedTime(file)));
            }
            return text.toString();
        } catch (IOException e) {
            throw failure(dump, e);
        }
    }

    /** The tables, by database and name. */
    public List<DumpTable> tables() {
        return List.copyOf(tables.values());
    }

    /** Opens one table. In an archive, this reads past the tables that come before it. */
    public Documents documents(DumpTable table) {
        try {
            Entries entries = Entries.of(dump);
            try {
                for (Matcher file = nextFile(entries); file != null; file = nextFile(entries)) {
                    if (table.equals(dataOf(file))) {
                        return new Documents(dump, fileName(file), entries.content(), entries);
                    }
                }
                throw new IOException("it has no table " + table.database() + "." + table.name());
            } catch (IOException e) {
                entries.close();
                throw e;
            }
        } catch (IOException e) {
            throw failure(dump, e);
        }
    }

    /** Reads every table in one pass, in the order in which they are stored. */
    public void forEachTable(BiConsumer<DumpTable, Documents> action) {
        try (Entries entries = Entries.of(dump)) {
            int unread = tables.size();
            for (Matcher file = nextFile(entries); file != null; file = nextFile(entries)) {
                DumpTable table = dataOf(file);
                if (table != null) {
                    try (Documents documents = new Documents(dump, fileName(file), entries.content(), () -> {})) {
                        action.accept(table, documents);
                    }
                    unread--;
                }
            }
            if (unread != 0) {
                throw new IOException("it changed while it was being read");
            }
        } catch (IOException e) {
            throw failure(dump, e);
        }
    }

    private @Nullable DumpTable dataOf(Matcher file) {
        return file.group(3).equals("info") ? null : tables.get(tableName(file));
    }

    private static @Nullable Matcher nextFile(Entries entries) throws IOException {
        for (String path = entries.next(); path != null; path = entries.next()) {
            Matcher file = FILE.matcher(path);
            if (file.find()) {
                return file;
            }
        }
        return null;
    }

    private static String tableName(Matcher file) {
        return file.group(1) + "/" + file.group(2);
    }

    private static String fileName(Matcher file) {
        return tableName(file) + "." + file.group(3);
    }

    private static DumpTable describe(Matcher file, InputStream content) throws IOException {
        byte[] json = content.readNBytes(MAX_INFO_BYTES);
        try {
            return DumpTable.of(file.group(1), file.group(2), Datums.object(DatumJson.parse(json, Datums::interpret)));
        } catch (IOException | ReqlError | StackOverflowError e) {
            String problem = e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : e.getMessage();
            throw new IOException(fileName(file) + " does not describe a table: " + problem, e);
        }
    }

    private static void requireEach(Set<String> wanted, Set<String> present, String extension) throws IOException {
        for (String table : wanted) {
            if (!present.contains(table)) {
                throw new IOException(table + extension + " is missing");
            }
        }
    }

    private static DumpException failure(Path dump, IOException cause) {
        String problem = cause instanceof NoSuchFileException
                ? "there is no such file or folder"
                : cause instanceof AccessDeniedException
                        ? "permission is denied for " + cause.getMessage()
                        : cause instanceof EOFException
                                ? "the archive is cut short"
                                : String.valueOf(cause.getMessage());
        return new DumpException(dump, problem, cause);
    }
}
