package org.rethinksql.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.define.Definition;
import org.rethinksql.internal.syntax.Statement;

class CommandKindTest {
    @Test
    void everyStatementHasAKind() {
        Set<Class<?>> handledApart = Set.of(Statement.Control.class, Statement.Define.class);
        assertThat(CommandKind.BY_CLASS.keySet())
                .containsExactlyInAnyOrderElementsOf(Stream.of(Statement.class, Definition.class)
                        .flatMap(CommandKindTest::leaves)
                        .filter(type -> !handledApart.contains(type))
                        .toList());
    }

    private static Stream<Class<?>> leaves(Class<?> type) {
        return type.isSealed()
                ? Stream.of(type.getPermittedSubclasses()).flatMap(CommandKindTest::leaves)
                : Stream.of(type);
    }
}
