package org.rethinksql.internal.catalog.infer;

import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Makes names unique, ignoring case, by adding _2, _3 and so on. */
public final class UniqueNames {
    private final Set<String> taken = new HashSet<>();

    public UniqueNames(Collection<String> takenNames) {
        takenNames.forEach(name -> taken.add(name.toLowerCase(Locale.ROOT)));
    }

    public String claim(String wanted) {
        String name = wanted;
        for (int suffix = 2; !taken.add(name.toLowerCase(Locale.ROOT)); suffix++) {
            name = wanted + "_" + suffix;
        }
        return name;
    }
}
