package org.rethinksql.internal.springboot;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Supplies {@code driver-class-name} beside each of Spring Boot's URL properties that names RethinkDB. */
public final class DriverClassInitializer implements ApplicationContextInitializer<ConfigurableApplicationContext> {
    private static final List<String> PREFIXES = List.of("spring.datasource", "spring.flyway", "spring.liquibase");

    /** It waits until the beans are defined, because tests and other initializers may still add the URL. */
    @Override
    public void initialize(ConfigurableApplicationContext context) {
        context.addBeanFactoryPostProcessor(beans -> supplyDriver(context.getEnvironment()));
    }

    private static void supplyDriver(ConfigurableEnvironment environment) {
        Map<String, Object> drivers = new HashMap<>();
        for (String prefix : PREFIXES) {
            if (environment.resolvePlaceholders("${" + prefix + ".url:}").startsWith("jdbc:rethinkdb:")) {
                drivers.put(prefix + ".driver-class-name", "org.rethinksql.jdbc.RethinkDriver");
            }
        }
        if (!drivers.isEmpty()) {
            environment.getPropertySources().addLast(new MapPropertySource("rethinksql", drivers));
        }
    }
}
