package org.rethinksql.applications;

import java.util.List;
import javax.sql.DataSource;
import org.springframework.cache.support.NoOpCache;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.acls.domain.AclAuthorizationStrategyImpl;
import org.springframework.security.acls.domain.BasePermission;
import org.springframework.security.acls.domain.ConsoleAuditLogger;
import org.springframework.security.acls.domain.DefaultPermissionGrantingStrategy;
import org.springframework.security.acls.domain.GrantedAuthoritySid;
import org.springframework.security.acls.domain.ObjectIdentityImpl;
import org.springframework.security.acls.domain.PrincipalSid;
import org.springframework.security.acls.domain.SpringCacheBasedAclCache;
import org.springframework.security.acls.jdbc.BasicLookupStrategy;
import org.springframework.security.acls.jdbc.JdbcMutableAclService;
import org.springframework.security.acls.model.MutableAcl;
import org.springframework.security.acls.model.ObjectIdentity;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.support.TransactionTemplate;

/** Spring Security's access control lists, set up as its manual says for each database. */
class Acl implements Application {
    private static final String TYPE = "org.example.Document";

    @Override
    public void start(Run run) throws Exception {
        try (var context = Boot.start(
                run,
                Acl.class,
                Boot.script(run.mysql() ? "createAclSchemaMySQL.sql" : "createAclSchemaPostgres.sql", run.isFirst()))) {
            JdbcMutableAclService service = service(run, context.getBean(DataSource.class));
            TransactionTemplate transaction = context.getBean(TransactionTemplate.class);
            long base = run.number() * 1000L;
            logIn("root");
            MutableAcl parent = transaction.execute(status -> {
                MutableAcl acl = service.createAcl(document(base));
                acl.insertAce(0, BasePermission.READ, new GrantedAuthoritySid("ROLE_STAFF"), true);
                return service.updateAcl(acl);
            });
            Run.inThreads(thread -> {
                logIn("user" + thread);
                for (int n = 1; n <= 5; n++) {
                    ObjectIdentity document = document(base + thread * 10L + n);
                    transaction.executeWithoutResult(status -> {
                        MutableAcl acl = service.createAcl(document);
                        acl.setParent(parent);
                        acl.insertAce(0, BasePermission.WRITE, new PrincipalSid("user" + thread), true);
                        acl.insertAce(1, BasePermission.DELETE, new GrantedAuthoritySid("ROLE_STAFF"), false);
                        service.updateAcl(acl);
                    });
                }
                transaction.executeWithoutResult(status -> service.deleteAcl(document(base + thread * 10L + 5), false));
            });
            run.sawFailure("a second list", () -> transaction.execute(status -> service.createAcl(document(1000))));
            List<ObjectIdentity> children = service.findChildren(document(1000));
            run.saw(
                    "children",
                    children.stream()
                            .map(child -> child.getIdentifier().toString())
                            .sorted()
                            .toList());
            var lists = service.readAclsById(children);
            var one = lists.get(document(1023));
            run.saw("owner", one.getOwner());
            run.saw(
                    "entries",
                    one.getEntries().stream()
                            .map(entry ->
                                    entry.getSid() + " " + entry.getPermission().getMask() + " " + entry.isGranting())
                            .toList());
            run.saw(
                    "inherited",
                    one.isGranted(List.of(BasePermission.READ), List.of(new GrantedAuthoritySid("ROLE_STAFF")), false));
            run.saw(
                    "all entries",
                    context.getBean(JdbcTemplate.class).queryForObject("SELECT COUNT(*) FROM acl_entry", Long.class));
        }
    }

    private static JdbcMutableAclService service(Run run, DataSource source) {
        var granting = new DefaultPermissionGrantingStrategy(new ConsoleAuditLogger());
        var authorization = new AclAuthorizationStrategyImpl(new SimpleGrantedAuthority("ROLE_ADMIN"));
        var cache = new SpringCacheBasedAclCache(new NoOpCache("none"), granting, authorization);
        var service = new JdbcMutableAclService(
                source, new BasicLookupStrategy(source, cache, authorization, granting), cache);
        service.setClassIdentityQuery(
                run.mysql() ? "SELECT @@IDENTITY" : "select currval(pg_get_serial_sequence('acl_class', 'id'))");
        service.setSidIdentityQuery(
                run.mysql() ? "SELECT @@IDENTITY" : "select currval(pg_get_serial_sequence('acl_sid', 'id'))");
        return service;
    }

    private static ObjectIdentity document(long id) {
        return new ObjectIdentityImpl(TYPE, id);
    }

    private static void logIn(String user) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(user, "", "ROLE_ADMIN"));
    }
}
