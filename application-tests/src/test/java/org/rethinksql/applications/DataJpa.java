package org.rethinksql.applications;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.UUID;
import org.rethinksql.applications.jpa.CardPayment;
import org.rethinksql.applications.jpa.Customer;
import org.rethinksql.applications.jpa.Customers;
import org.rethinksql.applications.jpa.Payment;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.data.jpa.JpaRepositoriesAutoConfiguration;
import org.springframework.boot.autoconfigure.orm.jpa.HibernateJpaAutoConfiguration;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Data JPA. Hibernate creates the schema at the first start, and validates it at the second. */
@AutoConfigurationPackage(basePackageClasses = Customer.class)
@ImportAutoConfiguration({HibernateJpaAutoConfiguration.class, JpaRepositoriesAutoConfiguration.class})
class DataJpa implements Application {
    private static final String SHARED = "c1-0-0@example.org";

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(
                run,
                DataJpa.class,
                "spring.jpa.hibernate.ddl-auto=" + (run.isFirst() ? "update" : "validate"),
                "spring.jpa.properties.hibernate.hbm2ddl.halt_on_error=true",
                "spring.jpa.properties.hibernate.jdbc.batch_size=10")) {
            Customers customers = context.getBean(Customers.class);
            TransactionTemplate transaction = context.getBean(TransactionTemplate.class);
            EntityManager entities =
                    SharedEntityManagerCreator.createSharedEntityManager(context.getBean(EntityManagerFactory.class));
            Run.inThreads(thread -> {
                for (int i = 0; i < 6; i++) {
                    int n = i;
                    transaction.executeWithoutResult(
                            status -> addCustomer(entities, run.number() + "-" + thread + "-" + n, n));
                }
            });
            Run.inThreads(thread -> {
                for (int i = 0; i < 5; i++) {
                    transaction.executeWithoutResult(status -> {
                        Customer locked = customers.findLockedByEmail(SHARED);
                        locked.credit = locked.credit.add(BigDecimal.ONE);
                        locked.notes += "!";
                    });
                }
            });
            run.saw("moved", transaction.execute(status -> customers.move("visa")));
            run.saw("forgotten", transaction.execute(status -> customers.forget(1, Customer.Tier.BASIC)));
            transaction.executeWithoutResult(status -> report(run, customers));
            run.sawFailure("a taken address", () -> customers.save(customer("1-0-0", 0)));
            Customer stale = transaction.execute(status -> customers.findByEmail(SHARED));
            transaction.executeWithoutResult(status -> customers.findByEmail(SHARED).score++);
            stale.active = false;
            run.sawFailure("a stale version", () -> customers.save(stale));
            run.sawFailure("a customer with payments", () -> customers.deleteById(stale.id));
            run.saw("customers", customers.count());
        }
        if (!run.isFirst()) {
            Boot.start(
                            run,
                            DataJpa.class,
                            "spring.jpa.hibernate.ddl-auto=update",
                            "spring.jpa.properties.hibernate.hbm2ddl.halt_on_error=true")
                    .close();
        }
    }

    private static void report(Run run, Customers customers) {
        Customer c = customers.findByEmail(SHARED);
        run.saw(
                "customer",
                List.of(
                        c.credit,
                        c.version,
                        c.tier,
                        c.token,
                        c.active,
                        c.initial,
                        c.score,
                        c.born,
                        c.joined,
                        c.seen,
                        new TreeSet<>(c.tags)));
        run.saw(
                "large objects",
                List.of(c.notes.length(), c.notes.hashCode(), c.photo.length, Arrays.hashCode(c.photo)));
        Page<Customer> page = customers.findByEmailContainingIgnoreCaseAndActiveTrue(
                "-1-", PageRequest.of(1, 2, Sort.by("email").descending()));
        run.saw("page", page.map(each -> each.email).getContent() + " of " + page.getTotalElements());
        run.saw("totals", Arrays.deepToString(customers.totals().toArray()));
        run.saw("networks", Arrays.deepToString(customers.networks().toArray()));
    }

    private static void addCustomer(EntityManager entities, String name, int n) {
        Customer customer = customer(name, n);
        entities.persist(customer);
        for (int amount = 1; amount <= 4; amount++) {
            Payment payment = amount == 2 ? new Payment() : card(n % 2 == 0 ? "visa" : "amex");
            payment.customer = customer;
            payment.amount = amount;
            entities.persist(payment);
        }
    }

    private static CardPayment card(String network) {
        CardPayment card = new CardPayment();
        card.network = network;
        return card;
    }

    private static Customer customer(String name, int n) {
        Customer customer = new Customer();
        customer.email = "c" + name + "@example.org";
        customer.tier = n % 3 == 0 ? Customer.Tier.GOLD : Customer.Tier.BASIC;
        customer.notes = "Åsa's \\ note ☃ ".repeat(6000);
        customer.photo = new byte[70_000];
        new Random(n).nextBytes(customer.photo);
        customer.credit = new BigDecimal("10.50");
        customer.token = UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8));
        customer.active = n != 5;
        customer.initial = 'c';
        customer.score = 0.25f;
        customer.born = LocalDate.of(1960, 2, 29);
        customer.joined = LocalDateTime.parse("2024-05-06T07:08:09.123456").plusDays(n);
        customer.seen = Instant.parse("2024-10-27T01:30:00.654321Z");
        customer.tags.addAll(List.of("new", "tag" + n));
        return customer;
    }
}
