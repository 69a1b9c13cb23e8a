package org.rethinksql.internal.migration.model;

import java.util.Collection;
import java.util.List;

/** What a target remembers about one copied table. */
public record Entry(int format, Job job, Mapping mapping, Stage stage, Checkpoint checkpoint) {
    public static final int FORMAT = 1;

    public enum Stage {
        /** The tables may be missing, or still those that are to be replaced. */
        CREATING,
        /** The tables exist. Rows, indexes or constraints may be missing. */
        LOADING,
        /** Sync has taken the tables over. Only sync can tell what they still lack. */
        FOLLOWING,
        /** The schema is whole, and no rows were asked for. */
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
