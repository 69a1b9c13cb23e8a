package org.rethinksql.applications;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.data.jdbc.JdbcRepositoriesAutoConfiguration;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.data.jdbc.repository.query.Query;
import org.springframework.data.relational.core.sql.LockMode;
import org.springframework.data.relational.repository.Lock;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.data.repository.query.Param;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Data JDBC, with an aggregate of two tables. */
@EnableJdbcRepositories(
        considerNestedRepositories = true,
        includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = DataJdbc.Baskets.class))
@ImportAutoConfiguration(JdbcRepositoriesAutoConfiguration.class)
class DataJdbc implements Application {
    record Item(String product, int quantity) {}

    record Basket(
            @Id Long id,
            @Version Integer version,
            String owner,
            boolean paid,
            BigDecimal total,
            LocalDateTime opened,
            List<Item> items) {
        Basket with(Item item) {
            return new Basket(
                    id,
                    version,
                    owner,
                    true,
                    total.add(BigDecimal.ONE),
                    opened,
                    Stream.concat(items.stream(), Stream.of(item)).toList());
        }
    }

    interface Baskets extends ListCrudRepository<Basket, Long> {
        List<Basket> findByPaidAndOwnerStartingWith(boolean paid, String start, Pageable page);

        @Lock(LockMode.PESSIMISTIC_WRITE)
        Basket findByOwner(String owner);

        @Query("SELECT SUM(quantity) FROM item WHERE product IN (:products)")
        long quantity(@Param("products") List<String> products);
    }

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(
                run, DataJdbc.class, Boot.script(run.mysql() ? "baskets-mysql.sql" : "baskets-postgresql.sql", true))) {
            Baskets baskets = context.getBean(Baskets.class);
            TransactionTemplate transaction = context.getBean(TransactionTemplate.class);
            Run.inThreads(thread -> baskets.saveAll(IntStream.range(0, 5)
                    .mapToObj(n -> basket(run.number() + "-" + thread + "-" + n))
                    .toList()));
            Run.inThreads(thread -> {
                for (int i = 0; i < 4; i++) {
                    transaction.executeWithoutResult(
                            status -> baskets.save(baskets.findByOwner("1-0-0").with(new Item("jam", 3))));
                }
            });
            Basket shared = baskets.findByOwner("1-0-0");
            run.saw(
                    "shared",
                    List.of(shared.version(), shared.paid(), shared.total(), shared.opened(), shared.items()));
            baskets.save(shared);
            run.sawFailure("a stale version", () -> baskets.save(shared));
            run.sawFailure("a taken owner", () -> baskets.save(basket("1-0-0")));
            baskets.delete(baskets.findByOwner(run.number() + "-1-1"));
            run.saw(
                    "page",
                    baskets.findByPaidAndOwnerStartingWith(false, "1-", PageRequest.of(1, 4, Sort.by("owner"))).stream()
                            .map(Basket::owner)
                            .toList());
            run.saw("totals", List.of(baskets.count(), baskets.quantity(List.of("tea", "jam"))));
        }
    }

    private static Basket basket(String owner) {
        return new Basket(
                null,
                null,
                owner,
                false,
                new BigDecimal("4.20"),
                LocalDateTime.parse("2024-05-06T07:08:09.123456"),
                List.of(new Item("tea", 2), new Item("rye", 1)));
    }
}
