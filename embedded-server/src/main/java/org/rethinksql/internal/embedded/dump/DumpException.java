package org.rethinksql.internal.embedded.dump;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A dump that cannot be read. The message is for the user. */
public final class DumpException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DumpException(Path dump, String problem, @Nullable Throwable cause) {
        super("Cannot read the dump " + dump + ": " + problem, cause);
    }
}
