package org.rethinksql.internal.migration.plan;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.rethinksql.internal.migration.dialect.Dialect;
import org.rethinksql.internal.migration.model.Style;

/**
 * Allocates the names in one namespace of the target. A name that cannot be kept ends in a hash of itself, so it comes
 * out the same in every run, whatever other names there are.
 */
public final class NameAllocator {
    private static final int HASH_DIGITS = 6;

    private final Dialect dialect;
    private final Style.NameCase nameCase;
    private final boolean columns;
    private final Set<String> taken = new HashSet<>();

    /** A name, and why it is not the one that was wanted, if so. */
    public record Allocated(String name, @Nullable String reason) {}

    public NameAllocator(Dialect dialect, Style.NameCase nameCase, boolean columns) {
        this.dialect = dialect;
        this.nameCase = nameCase;
        this.columns = columns;
    }

    /** Marks a name as taken, and tells whether it was free. */
    public boolean reserve(String name) {
        return taken.add(dialect.ignoresCase() ? name.toLowerCase(Locale.ROOT) : name);
    }

    /** Claims several names. If two differ only in case, the one in lower case keeps its spelling. */
    Map<String, Allocated> claimAll(Collection<String> wanted) {
        Map<String, Allocated> given = new HashMap<>();
        wanted.stream()
                .sorted(Comparator.comparing((String name) -> !name.equals(dialect.legalName(name, columns)))
                        .thenComparing(Comparator.reverseOrder()))
                .forEachOrdered(name -> given.put(name, claim(name)));
        return given;
    }

    public Allocated claim(String wanted) {
        String cased = switch (nameCase) {
            case KEEP -> wanted;
            case LOWER -> wanted.toLowerCase(Locale.ROOT);
            case UPPER -> wanted.toUpperCase(Locale.ROOT);
        };
        String name = cased.isEmpty() ? "_" : dialect.legalName(cased, columns);
        String reason = name.equals(cased) ? null : "it has characters that " + dialect.name() + " refuses";
        if (dialect.isReserved(name, columns)) {
            name = "x_" + name;
            reason = dialect.name() + " reserves it";
        }
        boolean tooLong = bytes(name) > dialect.maxNameLength();
        if (!tooLong && reserve(name)) {
            return new Allocated(name, reason);
        }
        String hashed = hashed(name, wanted);
        for (int n = 2; !reserve(hashed); n++) {
            hashed = hashed(name, wanted + n);
        }
        return new Allocated(
                hashed,
                tooLong ? "it is too long for " + dialect.name() : dialect.name() + " would take it for another name");
    }

    private String hashed(String name, String seed) {
        CRC32 hash = new CRC32();
        hash.update(seed.getBytes(StandardCharsets.UTF_8));
        String stem = name;
        while (bytes(stem) > dialect.maxNameLength() - HASH_DIGITS - 1) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        HexFormat hex = nameCase == Style.NameCase.UPPER ? HexFormat.of().withUpperCase() : HexFormat.of();
        return stem + "_" + hex.toHexDigits(hash.getValue(), HASH_DIGITS);
    }

    private static int bytes(String name) {
        return name.getBytes(StandardCharsets.UTF_8).length;
    }
}
