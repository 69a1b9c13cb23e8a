package org.rethinksql.internal.embedded.dump;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.jspecify.annotations.Nullable;

/** Iterates over the files of a folder or an archive. Nothing is extracted, so a name with {@code ..} is harmless. */
interface Entries extends Closeable {
    /** Moves to the next file, and returns its path with slashes, or null after the last. */
    @Nullable
    String next() throws IOException;

    /** The content of that file. The caller leaves it open. */
    InputStream content() throws IOException;

    static Entries of(Path dump) throws IOException {
        return Files.isDirectory(dump) ? new Folder(dump) : new Archive(dump);
    }

    /** The files up to three levels deep, which covers a dump that is this folder or is directly inside it. */
    static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder.toRealPath(), 3, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        } catch (UncheckedIOException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    final class Folder implements Entries {
        private final Iterator<Path> files;
        private Path current;
        private InputStream content = InputStream.nullInputStream();

        Folder(Path folder) throws IOException {
            files = Entries.files(folder).iterator();
            current = folder;
        }

        @Override
        public @Nullable String next() throws IOException {
            close();
            if (!files.hasNext()) {
                return null;
            }
            current = files.next();
            return current.toString().replace(File.separatorChar, '/');
        }

        @Override
        public InputStream content() throws IOException {
            content = Files.newInputStream(current);
            return content;
        }

        @Override
        public void close() throws IOException {
            content.close();
        }
    }

    final class Archive implements Entries {
        private static final int BUFFER_BYTES = 1 << 16;

        private final InputStream unzipped;
        private final TarArchiveInputStream tar;

        Archive(Path file) throws IOException {
            InputStream in = Files.newInputStream(file);
            try {
                unzipped = new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
            } catch (IOException e) {
                in.close();
                throw new IOException("it is not a .tar.gz archive or a folder", e);
            }
            tar = new TarArchiveInputStream(unzipped, "UTF-8");
        }

        @Override
        public @Nullable String next() throws IOException {
            try {
                TarArchiveEntry entry = tar.getNextEntry();
                while (entry != null && entry.isDirectory()) {
                    entry = tar.getNextEntry();
                }
                if (entry == null) {
                    // Read to the end, so that gzip verifies its checksum. Nothing else detects a lost or changed
                    // table.
                    unzipped.transferTo(OutputStream.nullOutputStream());
                }
                return entry == null ? null : entry.getName();
            } catch (EOFException e) {
                throw e;
            } catch (IOException | IllegalArgumentException | ArithmeticException e) {
                throw new IOException("the archive is damaged (" + e.getMessage() + ")", e);
            }
        }

        @Override
        public InputStream content() {
            return tar;
        }

        @Override
        public void close() throws IOException {
            tar.close();
        }
    }
}
