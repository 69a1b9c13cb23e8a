package org.rethinksql.applications;

import com.zaxxer.hikari.HikariDataSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.flowable.engine.HistoryService;
import org.flowable.engine.ProcessEngine;
import org.flowable.engine.TaskService;
import org.flowable.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.flowable.task.api.Task;
import org.flowable.task.api.history.HistoricTaskInstance;

/** Flowable, with its job executor. Each process waits at a user task, and half of them wait for the second start. */
class Flowable implements Application {
    private static final int EACH = 4;

    @Override
    public void start(Run run) throws Exception {
        try (HikariDataSource pool = run.pool()) {
            StandaloneProcessEngineConfiguration configuration = new StandaloneProcessEngineConfiguration();
            configuration.setDataSource(pool).setDatabaseSchemaUpdate("true").setAsyncExecutorActivate(true);
            configuration
                    .setAsyncExecutorDefaultTimerJobAcquireWaitTime(500)
                    .setAsyncExecutorDefaultAsyncJobAcquireWaitTime(500);
            ProcessEngine engine = configuration.buildProcessEngine();
            try {
                work(run, engine);
                report(run, engine);
            } finally {
                engine.close();
            }
        }
    }

    private static void work(Run run, ProcessEngine engine) throws Exception {
        TaskService tasks = engine.getTaskService();
        engine.getRepositoryService()
                .createDeployment()
                .name("claims")
                .addClasspathResource("claim.bpmn20.xml")
                .enableDuplicateFiltering()
                .deploy();
        if (run.isFirst()) {
            Run.inThreads(thread -> {
                for (int n = 0; n < EACH; n++) {
                    engine.getRuntimeService()
                            .startProcessInstanceByKey(
                                    "claim",
                                    thread + "-" + n,
                                    Map.of(
                                            "amount",
                                            thread * 10 + n,
                                            "story",
                                            "long ".repeat(2000),
                                            "items",
                                            new ArrayList<>(List.of("a", n))));
                }
            });
            Run.await(
                    "the user tasks",
                    () -> tasks.createTaskQuery().taskCandidateGroup("clerks").count() == Run.THREADS * EACH);
        }
        Run.inThreads(thread -> {
            for (int n = run.number() - 1; n < EACH; n += 2) {
                Task task = tasks.createTaskQuery()
                        .processInstanceBusinessKey(thread + "-" + n)
                        .singleResult();
                tasks.claim(task.getId(), "clerk" + thread);
                tasks.addComment(task.getId(), task.getProcessInstanceId(), "Looks fine");
                tasks.complete(task.getId(), Map.of("approved", thread % 2 == 0));
            }
        });
        long left = run.isFirst() ? Run.THREADS * EACH / 2 : 0;
        Run.await(
                "the timers",
                () -> engine.getRuntimeService().createProcessInstanceQuery().count() == left);
    }

    private static void report(Run run, ProcessEngine engine) {
        HistoryService history = engine.getHistoryService();
        run.saw(
                "definitions",
                engine.getRepositoryService()
                        .createProcessDefinitionQuery()
                        .latestVersion()
                        .singleResult()
                        .getVersion());
        run.saw(
                "finished",
                history
                        .createHistoricProcessInstanceQuery()
                        .finished()
                        .variableValueGreaterThan("doubled", 20L)
                        .includeProcessVariables()
                        .list()
                        .stream()
                        .map(process -> process.getBusinessKey() + " " + process.getEndActivityId() + " "
                                + process.getProcessVariables().get("items") + " "
                                + process.getProcessVariables().get("story").hashCode())
                        .sorted()
                        .toList());
        run.saw(
                "page",
                history
                        .createHistoricTaskInstanceQuery()
                        .finished()
                        .taskAssigneeLike("clerk%")
                        .orderByTaskAssignee()
                        .desc()
                        .listPage(1, 4)
                        .stream()
                        .map(HistoricTaskInstance::getAssignee)
                        .toList());
        run.saw("activities", history.createHistoricActivityInstanceQuery().count());
        run.saw("open tasks", engine.getTaskService().createTaskQuery().count());
        run.saw(
                "dead jobs",
                engine.getManagementService().createDeadLetterJobQuery().count());
        run.saw(
                "tables",
                new TreeSet<>(engine.getManagementService().getTableCount().keySet()));
    }
}
