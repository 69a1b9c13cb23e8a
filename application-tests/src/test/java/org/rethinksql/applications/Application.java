package org.rethinksql.applications;

import java.util.Map;
import java.util.function.Supplier;

/** A program that knows nothing of rethinksql. It is started twice on one database. */
@FunctionalInterface
interface Application {
    Map<String, Supplier<Application>> ALL = Map.of(
            "jpa",
            DataJpa::new,
            "jdbc",
            DataJdbc::new,
            "batch",
            Batch::new,
            "session",
            Sessions::new,
            "acl",
            Acl::new,
            "integration",
            Integration::new,
            "liquibase",
            Changelog::new,
            "quartz",
            Quartz::new,
            "flowable",
            Flowable::new,
            "scheduler",
            DbScheduler::new);

    /** Starts, works, reports what it sees, and stops. */
    void start(Run run) throws Exception;
}
