package org.rethinksql.applications;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.quartz.CronScheduleBuilder;
import org.quartz.CronTrigger;
import org.quartz.DisallowConcurrentExecution;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobDataMap;
import org.quartz.JobDetail;
import org.quartz.JobExecutionContext;
import org.quartz.JobKey;
import org.quartz.PersistJobDataAfterExecution;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.SimpleScheduleBuilder;
import org.quartz.TriggerBuilder;
import org.quartz.TriggerKey;
import org.quartz.impl.matchers.GroupMatcher;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.quartz.QuartzAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

/** Two clustered Quartz schedulers, which must fire each trigger once. Some triggers are paused until the second start. */
@ImportAutoConfiguration(QuartzAutoConfiguration.class)
class Quartz implements Application {
    private static final int JOBS = 12;
    private static final int FIRINGS = 3;
    private static final Map<String, Integer> FIRED = new ConcurrentHashMap<>();

    /** Counts its firings in its stored data, which is right only if no two overlap. */
    @PersistJobDataAfterExecution
    @DisallowConcurrentExecution
    public static class Count implements Job {
        @Override
        public void execute(JobExecutionContext context) {
            JobDataMap data = context.getJobDetail().getJobDataMap();
            data.put("count", data.getInt("count") + 1);
            FIRED.merge(context.getJobDetail().getKey().getName(), 1, Integer::sum);
        }
    }

    @Override
    public void start(Run run) throws Exception {
        try (var first = node(run, "a", run.isFirst());
                var second = node(run, "b", false)) {
            List<Scheduler> nodes = List.of(first.getBean(Scheduler.class), second.getBean(Scheduler.class));
            Scheduler one = nodes.get(0);
            if (run.isFirst()) {
                one.pauseTriggers(GroupMatcher.triggerGroupEquals("later"));
                Run.inThreads(thread -> {
                    for (int n = thread; n < JOBS; n += Run.THREADS) {
                        schedule(nodes.get(thread % 2), "job" + n);
                    }
                });
            } else {
                nodes.get(1).resumeTriggers(GroupMatcher.triggerGroupEquals("later"));
            }
            Run.await(
                    "the triggers",
                    () -> one.getTriggerKeys(GroupMatcher.triggerGroupEquals(run.isFirst() ? "now" : "later"))
                            .isEmpty());
            run.saw("fired", new TreeMap<>(FIRED));
            for (int n = 0; n < JOBS; n++) {
                run.saw(
                        "stored by job" + n,
                        one.getJobDetail(JobKey.jobKey("job" + n))
                                .getJobDataMap()
                                .get("count"));
            }
            run.saw("groups", new TreeSet<>(one.getTriggerGroupNames()) + ", paused " + one.getPausedTriggerGroups());
            run.saw("cron", ((CronTrigger) one.getTrigger(TriggerKey.triggerKey("job0", "cron"))).getCronExpression());
            run.saw(
                    "nodes",
                    first.getBean(JdbcTemplate.class)
                            .queryForList("SELECT INSTANCE_NAME FROM QRTZ_SCHEDULER_STATE ORDER BY 1", String.class));
            // Quartz keeps one data source for each scheduler name in a JVM, so both nodes stop before either pool
            // closes.
            for (Scheduler node : nodes) {
                node.shutdown(true);
            }
        }
    }

    private static void schedule(Scheduler scheduler, String name) throws SchedulerException {
        JobDetail job = JobBuilder.newJob(Count.class)
                .withIdentity(name)
                .usingJobData("count", 0)
                .storeDurably()
                .build();
        scheduler.addJob(job, false);
        for (String group : List.of("now", "later")) {
            scheduler.scheduleJob(TriggerBuilder.newTrigger()
                    .withIdentity(name, group)
                    .forJob(job)
                    .withSchedule(SimpleScheduleBuilder.simpleSchedule()
                            .withIntervalInMilliseconds(100)
                            .withRepeatCount(FIRINGS - 1)
                            .withMisfireHandlingInstructionIgnoreMisfires())
                    .build());
        }
        scheduler.scheduleJob(TriggerBuilder.newTrigger()
                .withIdentity(name, "cron")
                .forJob(job)
                .withSchedule(CronScheduleBuilder.cronSchedule("0 0 3 1 1 ? 2099"))
                .build());
    }

    private static ConfigurableApplicationContext node(Run run, String name, boolean createsTables) {
        String quartz = "spring.quartz.properties.org.quartz.";
        return Boot.start(
                run,
                Quartz.class,
                "spring.quartz.job-store-type=jdbc",
                "spring.quartz.scheduler-name=cluster",
                "spring.quartz.wait-for-jobs-to-complete-on-shutdown=true",
                "spring.quartz.jdbc.initialize-schema=" + (createsTables ? "always" : "never"),
                quartz + "scheduler.instanceId=" + name,
                quartz + "scheduler.idleWaitTime=1000",
                quartz + "threadPool.threadCount=3",
                quartz + "jobStore.isClustered=true",
                quartz + "jobStore.driverDelegateClass=org.quartz.impl.jdbcjobstore."
                        + (run.mysql() ? "StdJDBCDelegate" : "PostgreSQLDelegate"));
    }
}
