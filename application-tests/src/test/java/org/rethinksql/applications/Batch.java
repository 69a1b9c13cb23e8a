package org.rethinksql.applications;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.springframework.batch.core.BatchStatus;
import org.springframework.batch.core.Job;
import org.springframework.batch.core.JobExecution;
import org.springframework.batch.core.JobParameters;
import org.springframework.batch.core.JobParametersBuilder;
import org.springframework.batch.core.Step;
import org.springframework.batch.core.explore.JobExplorer;
import org.springframework.batch.core.job.builder.FlowBuilder;
import org.springframework.batch.core.job.builder.JobBuilder;
import org.springframework.batch.core.job.flow.support.SimpleFlow;
import org.springframework.batch.core.launch.JobLauncher;
import org.springframework.batch.core.repository.JobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.item.database.JdbcBatchItemWriter;
import org.springframework.batch.item.database.JdbcCursorItemReader;
import org.springframework.batch.item.database.JdbcPagingItemReader;
import org.springframework.batch.item.database.Order;
import org.springframework.batch.item.database.builder.JdbcBatchItemWriterBuilder;
import org.springframework.batch.item.database.builder.JdbcCursorItemReaderBuilder;
import org.springframework.batch.item.database.builder.JdbcPagingItemReaderBuilder;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.batch.BatchAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;

/** Spring Batch. A job of parallel steps fails half way at the first start, and is restarted at the second. */
@ImportAutoConfiguration(BatchAutoConfiguration.class)
class Batch implements Application {
    private static final int ROWS = 200;

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(
                run, Batch.class, "spring.batch.jdbc.initialize-schema=always", "spring.batch.job.enabled=false")) {
            JdbcTemplate jdbc = context.getBean(JdbcTemplate.class);
            if (run.isFirst()) {
                jdbc.execute("CREATE TABLE reading (id INT PRIMARY KEY, amount INT NOT NULL)");
                jdbc.execute("CREATE TABLE doubled (id INT PRIMARY KEY, amount INT NOT NULL)");
                jdbc.batchUpdate(
                        "INSERT INTO reading VALUES (?, ?)",
                        IntStream.range(0, ROWS)
                                .mapToObj(n -> new Object[] {n, n * 3})
                                .toList());
            }
            JobRepository repository = context.getBean(JobRepository.class);
            SimpleFlow[] parts = new SimpleFlow[Run.THREADS];
            for (int part = 0; part < parts.length; part++) {
                parts[part] = new FlowBuilder<SimpleFlow>("flow" + part)
                        .start(step(context, run, part))
                        .build();
            }
            Job job = new JobBuilder("double", repository)
                    .start(new FlowBuilder<SimpleFlow>("split")
                            .split(new SimpleAsyncTaskExecutor())
                            .add(parts)
                            .build())
                    .end()
                    .build();
            JobParameters parameters = new JobParametersBuilder()
                    .addLocalDate("day", LocalDate.of(2024, 5, 6))
                    .toJobParameters();
            JobExecution ran = context.getBean(JobLauncher.class).run(job, parameters);
            assertThat(ran.getStatus())
                    .as("%s", ran.getAllFailureExceptions())
                    .isEqualTo(run.isFirst() ? BatchStatus.FAILED : BatchStatus.COMPLETED);

            JobExplorer explorer = context.getBean(JobExplorer.class);
            for (JobExecution stored : explorer.getJobExecutions(explorer.getLastJobInstance("double"))) {
                run.saw(
                        "execution " + stored.getId(),
                        stored.getStatus() + " " + stored.getJobParameters().getLocalDate("day"));
                run.saw(
                        "steps",
                        stored.getStepExecutions().stream()
                                .map(step -> List.of(
                                                step.getStepName(),
                                                step.getStatus(),
                                                step.getWriteCount(),
                                                step.getCommitCount(),
                                                step.getRollbackCount())
                                        .toString())
                                .sorted()
                                .toList());
            }
            run.saw(
                    "written",
                    jdbc.queryForObject("SELECT COUNT(*) FROM doubled", Long.class) + " rows of "
                            + jdbc.queryForObject("SELECT SUM(amount) FROM doubled", Long.class));
            run.saw(
                    "jobs",
                    explorer.getJobNames() + " " + explorer.getJobInstanceCount("double") + " "
                            + explorer.findRunningJobExecutions("double"));
        }
    }

    private static Step step(ApplicationContext context, Run run, int part) throws Exception {
        DataSource source = context.getBean(DataSource.class);
        JdbcPagingItemReader<Integer> pages = new JdbcPagingItemReaderBuilder<Integer>()
                .name("pages")
                .dataSource(source)
                .selectClause("id")
                .fromClause("reading")
                .whereClause("MOD(id, " + Run.THREADS + ") = " + part)
                .sortKeys(Map.of("id", Order.ASCENDING))
                .pageSize(10)
                .rowMapper((row, n) -> row.getInt(1))
                .build();
        pages.afterPropertiesSet();
        JdbcCursorItemReader<Integer> cursor = new JdbcCursorItemReaderBuilder<Integer>()
                .name("cursor")
                .dataSource(source)
                .sql("SELECT id FROM reading WHERE MOD(id, ?) = ? ORDER BY id")
                .queryArguments(Run.THREADS, part)
                .rowMapper((row, n) -> row.getInt(1))
                .build();
        JdbcBatchItemWriter<Integer> writer = new JdbcBatchItemWriterBuilder<Integer>()
                .dataSource(source)
                .sql("INSERT INTO doubled SELECT id, amount * 2 FROM reading WHERE id = ?")
                .itemPreparedStatementSetter((id, statement) -> statement.setInt(1, id))
                .build();
        return new StepBuilder("part" + part, context.getBean(JobRepository.class))
                .<Integer, Integer>chunk(10, context.getBean(PlatformTransactionManager.class))
                .reader(part % 2 == 0 ? pages : cursor)
                .writer(chunk -> {
                    writer.write(chunk);
                    if (run.isFirst() && chunk.getItems().stream().anyMatch(id -> id == 101 || id == 102)) {
                        throw new IllegalStateException("The first start fails here");
                    }
                })
                .build();
    }
}
