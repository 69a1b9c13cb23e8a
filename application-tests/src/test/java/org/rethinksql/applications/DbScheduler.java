package org.rethinksql.applications;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.jdbc.AutodetectJdbcCustomization;
import com.github.kagkarlsson.scheduler.jdbc.MySQL8JdbcCustomization;
import com.github.kagkarlsson.scheduler.task.helper.OneTimeTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import com.zaxxer.hikari.HikariDataSource;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;

/** Two db-scheduler instances that fetch with SKIP LOCKED, and must run each task once. */
class DbScheduler implements Application {
    private static final int EACH = 10;

    @Override
    public void start(Run run) throws Exception {
        try (HikariDataSource pool = run.pool()) {
            JdbcTemplate jdbc = new JdbcTemplate(pool);
            jdbc.execute("""
                    CREATE TABLE IF NOT EXISTS scheduled_tasks (
                        task_name VARCHAR(100), task_instance VARCHAR(100), task_data %1$s, execution_time %2$s NOT NULL,
                        picked BOOLEAN NOT NULL, picked_by VARCHAR(50), last_success %2$s NULL, last_failure %2$s NULL,
                        consecutive_failures INT, last_heartbeat %2$s NULL, version BIGINT NOT NULL, priority SMALLINT,
                        PRIMARY KEY (task_name, task_instance))""".formatted(run.mysql() ? "BLOB" : "BYTEA", run.mysql() ? "TIMESTAMP(6)" : "TIMESTAMPTZ"));
            Collection<Integer> done = new ConcurrentLinkedQueue<>();
            OneTimeTask<Integer> task =
                    Tasks.oneTime("mail", Integer.class).execute((instance, context) -> done.add(instance.getData()));
            List<Scheduler> schedulers = Stream.of("a", "b")
                    .map(name -> Scheduler.create(pool, task)
                            .schedulerName(new SchedulerName.Fixed(name))
                            .jdbcCustomization(
                                    run.mysql()
                                            ? new MySQL8JdbcCustomization(true)
                                            : new AutodetectJdbcCustomization(pool))
                            .alwaysPersistTimestampInUTC()
                            .threads(3)
                            .pollingInterval(Duration.ofMillis(200))
                            .pollUsingLockAndFetch(0.5, 1)
                            .build())
                    .toList();
            schedulers.forEach(Scheduler::start);
            try {
                Run.inThreads(thread -> {
                    for (int n = thread * EACH; n < (thread + 1) * EACH; n++) {
                        schedulers.get(thread % 2).scheduleIfNotExists(task.instance("now" + n, n), Instant.now());
                    }
                });
                run.saw(
                        "new",
                        schedulers
                                .get(0)
                                .scheduleIfNotExists(
                                        task.instance("later", -1),
                                        Instant.now().plus(Duration.ofDays(1))));
                Run.await(
                        "the tasks",
                        () -> jdbc.queryForObject("SELECT COUNT(*) FROM scheduled_tasks", Long.class) == 1);
            } finally {
                schedulers.forEach(Scheduler::stop);
            }
            run.saw("done", done.stream().sorted().toList());
        }
    }
}
