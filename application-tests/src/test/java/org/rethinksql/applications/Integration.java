package org.rethinksql.applications;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.integration.IntegrationAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.integration.channel.QueueChannel;
import org.springframework.integration.jdbc.lock.DefaultLockRepository;
import org.springframework.integration.jdbc.lock.JdbcLockRegistry;
import org.springframework.integration.jdbc.metadata.JdbcMetadataStore;
import org.springframework.integration.jdbc.store.JdbcChannelMessageStore;
import org.springframework.integration.jdbc.store.JdbcMessageStore;
import org.springframework.integration.jdbc.store.channel.MySqlChannelMessageStoreQueryProvider;
import org.springframework.integration.jdbc.store.channel.PostgresChannelMessageStoreQueryProvider;
import org.springframework.integration.store.MessageGroupQueue;
import org.springframework.messaging.Message;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Integration's queue channel, locks, message groups and metadata. Half of the queue waits for the second start. */
@ImportAutoConfiguration(IntegrationAutoConfiguration.class)
class Integration implements Application {
    private static final int EACH = 10;

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(run, Integration.class, "spring.integration.jdbc.initialize-schema=always")) {
            DataSource source = context.getBean(DataSource.class);
            queue(run, source, context.getBean(TransactionTemplate.class));
            locks(run, context, source);
            JdbcMessageStore groups = new JdbcMessageStore(source);
            Run.inThreads(thread -> {
                for (int n = 0; n < 3; n++) {
                    groups.addMessagesToGroup("group" + thread, new GenericMessage<>(run.number() + "-" + n));
                }
            });
            run.saw("polled", groups.pollMessageFromGroup("group1").getPayload());
            groups.removeMessageGroup("group2");
            run.saw(
                    "groups",
                    List.of(
                            groups.getMessageGroupCount(),
                            groups.getMessageCountForAllMessageGroups(),
                            groups.messageGroupSize("group1")));
        }
    }

    private static void queue(Run run, DataSource source, TransactionTemplate transaction) throws Exception {
        JdbcChannelMessageStore store = new JdbcChannelMessageStore(source);
        store.setChannelMessageStoreQueryProvider(
                run.mysql()
                        ? new MySqlChannelMessageStoreQueryProvider()
                        : new PostgresChannelMessageStoreQueryProvider());
        store.afterPropertiesSet();
        QueueChannel channel = new QueueChannel(new MessageGroupQueue(store, "orders"));
        if (run.isFirst()) {
            Run.inThreads(thread -> {
                for (int n = 0; n < EACH; n++) {
                    channel.send(new GenericMessage<>(thread * EACH + n));
                }
            });
        }
        transaction.executeWithoutResult(status -> {
            assertThat(channel.receive(0)).isNotNull();
            status.setRollbackOnly();
        });
        Set<Object> received = ConcurrentHashMap.newKeySet();
        Run.inThreads(thread -> {
            for (int taken = 0; taken < EACH / 2; ) {
                Message<?> message = poll(store, transaction);
                if (message != null) {
                    assertThat(received.add(message.getPayload())).isTrue();
                    taken++;
                }
            }
        });
        run.saw("received", received.size() + ", leaving " + channel.getQueueSize());
    }

    /** MariaDB's own polls deadlock now and then. A poller logs that, and polls again. */
    private static @Nullable Message<?> poll(JdbcChannelMessageStore store, TransactionTemplate transaction) {
        try {
            return transaction.execute(status -> store.pollMessageFromGroup("orders"));
        } catch (CannotAcquireLockException e) {
            System.out.println("A poll failed: " + e.getMessage());
            return null;
        }
    }

    /** Each thread is a client of its own, so only the database keeps them from losing each other's counts. */
    private static void locks(Run run, ApplicationContext context, DataSource source) throws Exception {
        JdbcMetadataStore metadata = new JdbcMetadataStore(source);
        metadata.afterPropertiesSet();
        run.saw("count before", metadata.putIfAbsent("count", "0"));
        Run.inThreads(thread -> {
            DefaultLockRepository repository = new DefaultLockRepository(source);
            repository.setApplicationContext(context);
            repository.setTimeToLive(120_000);
            repository.afterPropertiesSet();
            repository.afterSingletonsInstantiated();
            var lock = new JdbcLockRegistry(repository).obtain("count");
            for (int n = 0; n < 5; n++) {
                lock.lock();
                try {
                    metadata.put("count", String.valueOf(Integer.parseInt(metadata.get("count")) + 1));
                } finally {
                    lock.unlock();
                }
            }
        });
        run.saw("count", metadata.get("count"));
    }
}
