package org.rethinksql.internal.error;

import com.fasterxml.jackson.core.Version;
import com.fasterxml.jackson.core.json.PackageVersion;

/** Checks the application's Jackson, since an old one would fail later with a {@link NoSuchMethodError}. */
public final class JacksonVersion {
    /** 2.16 added the last of the limits on reading that we set. */
    private static final int OLDEST_MINOR = 16;

    private JacksonVersion() {}

    public static void require() {
        Version found = PackageVersion.VERSION;
        if (found.getMajorVersion() == 2 && found.getMinorVersion() < OLDEST_MINOR) {
            throw new SqlError(
                    SqlState.CANNOT_CONNECT,
                    "rethinksql needs jackson-core 2." + OLDEST_MINOR + " or later, but the class path has " + found
                            + ". Upgrade Jackson, or use rethinksql-jdbc-all.jar, which has its own copy");
        }
    }
}
