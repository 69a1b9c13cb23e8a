package org.rethinksql.applications;

import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.jdbc.DataSourceAutoConfiguration;
import org.springframework.boot.autoconfigure.jdbc.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.autoconfigure.jdbc.JdbcTemplateAutoConfiguration;
import org.springframework.boot.autoconfigure.sql.init.SqlInitializationAutoConfiguration;
import org.springframework.boot.autoconfigure.transaction.TransactionAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts Spring Boot with the auto-configuration of the JDBC starter, and whatever an application imports. */
@ImportAutoConfiguration({
    DataSourceAutoConfiguration.class,
    JdbcTemplateAutoConfiguration.class,
    DataSourceTransactionManagerAutoConfiguration.class,
    TransactionAutoConfiguration.class,
    SqlInitializationAutoConfiguration.class
})
class Boot {
    static ConfigurableApplicationContext start(Run run, Class<?> application, String... properties) {
        return new SpringApplicationBuilder(Boot.class, application)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .properties("spring.datasource.url=" + run.url())
                .properties(properties)
                .run();
    }

    /** The properties that run a script at each start or, if it cannot be repeated, at the first. */
    static String[] script(String resource, boolean now) {
        return new String[] {
            "spring.sql.init.mode=" + (now ? "always" : "never"),
            "spring.sql.init.schema-locations=classpath:" + resource
        };
    }
}
