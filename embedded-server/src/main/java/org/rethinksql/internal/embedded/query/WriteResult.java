package org.rethinksql.internal.embedded.query;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.rethinksql.internal.embedded.datum.DatumText;
import org.rethinksql.internal.embedded.datum.Datums;
import org.rethinksql.internal.embedded.datum.Obj;
import org.rethinksql.internal.embedded.datum.ReqlError;
import org.rethinksql.internal.embedded.datum.Special;
import org.rethinksql.internal.embedded.store.Table;

/** Writes documents one at a time, and builds the write's result. One document's failure does not stop the others. */
final class WriteResult {
    private final Table table;
    private final long limit;
    private final boolean returnChanges;
    private final boolean always;
    private final SortedMap<String, Object> report = Obj.fields();
    private final List<Object> changes = new ArrayList<>();
    private final List<Object> generatedKeys = new ArrayList<>();
    private boolean attempted;

    WriteResult(Table table, Call call) {
        this.table = table;
        limit = call.context().arrayLimit();
        Object wanted = call.option("return_changes", false);
        always = wanted.equals("always");
        returnChanges = Datums.isTruthy(wanted);
        if (wanted instanceof String && !always) {
            throw ReqlError.logic(
                    "Invalid return_changes value `" + wanted + "` (options are `true`, `false`, and `'always'`.)");
        }
        durability(call);
        for (String counter : List.of("inserted", "deleted", "skipped", "replaced", "unchanged", "errors")) {
            report.put(counter, 0.0);
        }
    }

    static String durability(Call call) {
        String durability = call.text("durability", "hard");
        if (!durability.equals("hard") && !durability.equals("soft")) {
            throw ReqlError.logic(
                    "Durability option `" + durability + "` unrecognized (options are \"hard\" and \"soft\").");
        }
        return durability;
    }

    String generateKey() {
        String key = UUID.randomUUID().toString();
        generatedKeys.add(key);
        return key;
    }

    /** Runs a step that comes before a write, and reports its failure as that document's. */
    void attempt(Runnable step) {
        try {
            step.run();
        } catch (ReqlError e) {
            failed(Special.NULL, e);
        }
    }

    void write(Object key, UnaryOperator<Object> change) {
        Context.checkStopped();
        attempted = true;
        Object[] versions = {Special.NULL, Special.NULL};
        try {
            table.replace(key, before -> {
                versions[0] = before;
                versions[1] = requireValid(key, before, change.apply(before));
                return versions[1];
            });
            succeeded(versions[0], versions[1]);
        } catch (ReqlError e) {
            failed(versions[0], e);
        }
    }

    private Object requireValid(Object key, Object before, Object after) {
        if (after == Special.NULL) {
            return after;
        }
        if (!(after instanceof Obj document)) {
            throw ReqlError.logic("Inserted value must be an OBJECT (got " + Datums.typeName(after) + "):\n"
                    + DatumText.pretty(after));
        }
        Object newKey = document.find(table.primaryKey());
        if (newKey == null) {
            throw ReqlError.logic(
                    "Inserted object must have primary key `" + table.primaryKey() + "`:\n" + DatumText.pretty(after));
        } else if (!Datums.equal(key, newKey)) {
            throw ReqlError.logic("Primary key `" + table.primaryKey() + "` cannot be changed (`"
                    + DatumText.pretty(before) + "` -> `" + DatumText.pretty(after) + "`).");
        }
        requireStorable(after);
        return after;
    }

    private static void requireStorable(Object datum) {
        if (datum instanceof Obj object) {
            object.values().forEach(WriteResult::requireStorable);
        } else if (datum instanceof List<?> items) {
            if (items.size() > Context.DEFAULT_ARRAY_LIMIT) {
                throw ReqlError.logic("Array too large for disk writes (limit 100,000 elements).");
            }
            items.forEach(WriteResult::requireStorable);
        } else if (datum == Special.MINVAL || datum == Special.MAXVAL) {
            throw ReqlError.logic("`r.minval` and `r.maxval` cannot be written to disk.");
        }
    }

    private void succeeded(Object before, Object after) {
        boolean same = Datums.equal(before, after);
        if (before == Special.NULL) {
            count(same ? "skipped" : "inserted");
        } else {
            count(same ? "unchanged" : after == Special.NULL ? "deleted" : "replaced");
        }
        if (always || (returnChanges && !same)) {
            changes.add(Obj.of("old_val", before, "new_val", after));
        }
    }

    private void failed(Object before, ReqlError error) {
        count("errors");
        report.putIfAbsent("first_error", error.getMessage());
        if (always) {
            changes.add(Obj.of("old_val", before, "new_val", before, "error", error.getMessage()));
        }
    }

    private void count(String counter) {
        report.merge(counter, 1.0, (count, one) -> Datums.number(count) + 1);
    }

    Obj toDatum() {
        if (!changes.isEmpty() || (returnChanges && attempted)) {
            list("changes", changes, "Too many changes");
        }
        if (!generatedKeys.isEmpty()) {
            list("generated_keys", generatedKeys, "Too many generated keys (" + generatedKeys.size() + ")");
        }
        return Obj.from(report);
    }

    private void list(String field, List<Object> items, String tooMany) {
        report.put(field, items.subList(0, (int) Math.min(limit, items.size())));
        if (items.size() > limit) {
            List<Object> earlier = Datums.array(report.getOrDefault("warnings", List.of()));
            report.put(
                    "warnings", ArrayTerms.concat(earlier, List.of(tooMany + ", array truncated to " + limit + ".")));
        }
    }
}
