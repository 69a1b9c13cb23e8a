package org.rethinksql.internal.parse;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URISyntaxException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.rethinksql.internal.lex.Lexer;
import org.rethinksql.internal.syntax.Statement;

/**
 * Proves that no part of JSqlParser's tree is dropped. It changes each field of each node in turn, and expects either
 * an error or a different statement. After an upgrade of JSqlParser, a failure here names each field that must be read
 * or added to {@link UnsupportedClauses}.
 */
class UnsupportedClausesTest {
    /** Together these hold every kind of node that we read. */
    private static final List<String> SAMPLES = """
            WITH RECURSIVE w (a) AS (SELECT 1) SELECT DISTINCT ON (a) a AS b, *, w.* FROM w WHERE a GROUP BY a HAVING a
            SELECT TOP 1 d.t.a FROM d.t x (a) JOIN u ON a, (v LEFT JOIN w USING (a)) y, (SELECT 1) z ORDER BY a
            SELECT 1 FROM LATERAL (SELECT 1) x, f(a) y, (VALUES (1), (2)) z LIMIT 1 OFFSET 2
            SELECT 1 UNION SELECT 2 INTERSECT (SELECT 3) EXCEPT SELECT 4
            TABLE t
            SELECT a FROM t FETCH FIRST 2 ROWS ONLY
            SELECT a + b - c * d / e % f, a = b, a <> b, a < b, a <= b, a > b, a >= b, a || b, a AND b OR NOT c
            SELECT a BETWEEN b AND c, a LIKE b, EXISTS (SELECT 1), a = ALL (SELECT 1), (a, b), (a).b, NULL, TRUE
            SELECT CASE a WHEN b THEN c ELSE d END, ARRAY[a], a[b], f(a)[b], a FROM t FETCH FIRST -1 ROWS ONLY
            SELECT f(a), f(a ORDER BY b SEPARATOR c), SUBSTRING(a FROM b), TRIM(a FROM b), EXTRACT(year FROM a)
            SELECT f(a) OVER (PARTITION BY a ORDER BY b ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING)
            SELECT f(a) OVER w FROM t WINDOW w AS (ROWS 1 PRECEDING)
            SELECT f(a) FILTER (WHERE b), f(a) WITHIN GROUP (ORDER BY b)
            INSERT INTO t (a) VALUES (1) ON CONFLICT (a) DO UPDATE SET a = 1 RETURNING a
            INSERT INTO t SET a = 1 ON DUPLICATE KEY UPDATE a = 2
            UPDATE t SET a = 1 FROM u WHERE a
            DELETE FROM t USING u WHERE a
            MERGE INTO t USING u ON a WHEN MATCHED AND b THEN DELETE WHEN MATCHED THEN UPDATE SET a = 1 \
            WHEN NOT MATCHED THEN INSERT (a) VALUES (1)
            """.lines().toList();

    /** These fields record a choice between equal spellings, repeat another field, or are never set by parsing. */
    private static final Set<String> WITHOUT_MEANING = Keywords.words("""
            Alias.useAs AllColumns.exceptKeyword AnalyticExpression.allColumns AndExpression.useOperator
            ArrayConstructor.arrayKeyword CaseExpression.usingBrackets Column.resolvedTable Column.tableDelimiter
            ColumnParams.expressionParenthesized ColumnParams.nullOrdering ColumnParams.sortOrder Delete.hasFrom
            Fetch.isFetchParamFirst Function.allColumns Insert.duplicateUpdateSets Insert.onlyDefaultValues
            InsertConflictAction.conflictActionType InsertDuplicateAction.conflictActionType Join.inner
            LateralSubSelect.prefix Merge.insertFirst Merge.mergeInsert Merge.mergeUpdate NotExpression.exclamationMark
            Offset.offsetParam OrderByElement.ascDescPresent PartitionByClause.brackets ReturningClause.keyword
            SetOperation.type Table.partDelimiters Table.resolvedTable TableFunction.prefix Top.hasParenthesis
            WithItem.materialized WithItem.usingNot
            """);

    /**
     * An {@code instanceof} in a reader takes a subclass for its parent. FunctionAllColumns and the changes in brackets
     * are refused. JSqlParser makes the others only for keywords that it never sees, or not at all.
     */
    private static final Set<String> KNOWN_SUBCLASSES = Keywords.words("""
            FunctionAllColumns ParenthesedDelete ParenthesedInsert ParenthesedUpdate
            JsonTableFunction Parenthesis RawFunction RowConstructor XmlTableFunction""");

    @Test
    void everyFieldIsReadOrRefused() throws ReflectiveOperationException {
        Set<String> ignored = new TreeSet<>();
        Set<String> noticed = new HashSet<>();
        for (String sql : SAMPLES) {
            Sample sample = new Sample(sql);
            Statement expected = sample.read();
            for (int node = 0; node < sample.nodes.size(); node++) {
                for (Field field : JSqlParserNodes.fields(sample.nodes.get(node).getClass())) {
                    String name = field.getDeclaringClass().getSimpleName() + "." + field.getName();
                    if (!noticed.contains(name)) {
                        Sample changed = new Sample(sql);
                        JSqlParserNodes.change(changed.nodes.get(node), field);
                        (changed.readsAs(expected) ? ignored : noticed).add(name);
                    }
                }
            }
        }
        ignored.removeAll(noticed);
        assertThat(ignored).containsExactlyInAnyOrderElementsOf(WITHOUT_MEANING);
    }

    @Test
    void everySubclassOfANodeIsKnown() throws ReflectiveOperationException, IOException, URISyntaxException {
        Set<Class<?>> sampled = new HashSet<>();
        for (String sql : SAMPLES) {
            new Sample(sql).nodes.forEach(node -> sampled.add(node.getClass()));
        }
        Set<String> subclasses = JSqlParserNodes.allClasses().stream()
                .filter(type ->
                        !sampled.contains(type) && sampled.stream().anyMatch(node -> node.isAssignableFrom(type)))
                .map(Class::getSimpleName)
                .collect(Collectors.toCollection(TreeSet::new));

        assertThat(subclasses).containsExactlyInAnyOrderElementsOf(KNOWN_SUBCLASSES);
    }

    private static final class Sample {
        final RewrittenSql rewritten;
        final net.sf.jsqlparser.statement.Statement tree;
        final List<Object> nodes;

        Sample(String sql) throws ReflectiveOperationException {
            rewritten = TokenRewriter.rewrite(sql, Lexer.tokenize(sql));
            tree = Parser.parseWithJSqlParser(rewritten);
            nodes = JSqlParserNodes.below(tree);
        }

        Statement read() {
            return Parser.read(tree, rewritten);
        }

        /** Any exception shows that the reader looked at the changed field. */
        boolean readsAs(Statement expected) {
            try {
                return read().equals(expected);
            } catch (RuntimeException noticed) {
                return false;
            }
        }
    }
}
