package org.rethinksql.internal.migration.model;

import java.util.Collection;
import java.util.List;

/** The record that a target keeps about one copied table: its mapping, and how far the copy has got. */
public record Entry(int format, Job job, Mapping mapping, Stage stage, Checkpoint checkpoint) {
    public static final int FORMAT = 1;

    public enum Stage {
        /** The tables may not exist yet, or may still be the old ones that are to be replaced. */
        CREATING,
        /** The tables exist. Rows, indexes or constraints may be missing. */
        LOADING,
        /** Sync is applying changes. Only another sync can find the changes that the tables still lack. */
        FOLLOWING,
        /** The schema is complete, and the user asked for no rows. */
        SCHEMA_ONLY,
        DONE
    }

    public static Entry start(Job job, Mapping mapping, Stage stage) {
        return new Entry(FORMAT, job, mapping, stage, Checkpoint.START);
    }

    /** The name of the target's table, which identifies the entry. */
    public String name() {
        return mapping.target().name();
    }

    public boolean unfinished() {
        return stage != Stage.SCHEMA_ONLY && stage != Stage.DONE;
    }

    public Entry with(Stage newStage) {
        return new Entry(format, job, mapping, newStage, checkpoint);
    }

    public Entry with(Mapping newMapping) {
        return new Entry(format, job, newMapping, stage, checkpoint);
    }

    public Entry with(Checkpoint newCheckpoint) {
        return new Entry(format, job, mapping, stage, newCheckpoint);
    }

    public static List<Mapping> mappings(Collection<Entry> entries) {
        return entries.stream().map(Entry::mapping).toList();
    }
}
