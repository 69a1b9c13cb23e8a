databaseChangeLog:
  - changeSet:
      id: authors
      author: shop
      context: first
      changes:
        - createTable:
            tableName: author
            remarks: Those who write
            columns:
              - column: {name: id, type: bigint, autoIncrement: true, constraints: {primaryKey: true}}
              - column: {name: name, type: varchar(80), remarks: In full, constraints: {nullable: false}}
              - column: {name: active, type: boolean, defaultValueBoolean: true}
              - column: {name: added, type: datetime, defaultValueComputed: CURRENT_TIMESTAMP}
              - column: {name: biography, type: clob}
        - addUniqueConstraint: {tableName: author, columnNames: name, constraintName: uq_author_name}
        - insert: {tableName: author, columns: [{column: {name: name, value: "Flann O'Brien"}}]}
        - sql: {sql: "INSERT INTO author (name) VALUES ('Tove Jansson')"}
  - changeSet:
      id: books
      author: shop
      context: first
      preConditions:
        - tableExists: {tableName: author}
        - not: [{tableExists: {tableName: book}}]
      changes:
        - createTable:
            tableName: book
            columns:
              - column: {name: id, type: int, autoIncrement: true, constraints: {primaryKey: true}}
              - column: {name: author_id, type: bigint}
              - column: {name: title, type: varchar(100)}
              - column: {name: price, type: "decimal(8,2)", defaultValueNumeric: 9.5}
              - column: {name: cover, type: blob}
        - addForeignKeyConstraint:
            {constraintName: fk_book_author, baseTableName: book, baseColumnNames: author_id,
             referencedTableName: author, referencedColumnNames: id, onDelete: CASCADE}
        - createIndex: {indexName: ix_book_title, tableName: book, columns: [{column: {name: title}}]}
        - createView:
            viewName: shelf
            selectQuery: SELECT a.name, COUNT(b.id) AS books FROM author a LEFT JOIN book b ON b.author_id = a.id GROUP BY a.name
  - changeSet:
      id: tickets
      author: shop
      context: first
      dbms: postgresql, rethinkdb
      changes:
        - createSequence: {sequenceName: tickets, startValue: 5, incrementBy: 2}
  - changeSet:
      id: tag
      author: shop
      context: first
      changes:
        - tagDatabase: {tag: v1}
  - changeSet:
      id: editions
      author: shop
      context: second
      preConditions:
        - columnExists: {tableName: book, columnName: title}
        - indexExists: {tableName: book, indexName: ix_book_title}
        - foreignKeyConstraintExists: {foreignKeyTableName: book, foreignKeyName: fk_book_author}
        - primaryKeyExists: {tableName: book}
        - viewExists: {viewName: shelf}
        - sqlCheck: {expectedResult: 20, sql: SELECT COUNT(*) FROM book}
      changes:
        - addColumn: {tableName: book, columns: [{column: {name: edition, type: int, defaultValueNumeric: 1}}]}
        - addNotNullConstraint: {tableName: book, columnName: title, columnDataType: varchar(100)}
        - renameColumn: {tableName: book, oldColumnName: price, newColumnName: cost, columnDataType: "decimal(8,2)"}
  - changeSet:
      id: wider
      author: shop
      context: second
      changes:
        - modifyDataType: {tableName: book, columnName: edition, newDataType: bigint}
        - update: {tableName: book, columns: [{column: {name: edition, valueNumeric: 2}}], where: "title LIKE '1-0-%'"}
      rollback: {empty: {}}
  - changeSet:
      id: skipped
      author: shop
      context: second
      preConditions:
        - onFail: MARK_RAN
        - columnExists: {tableName: book, columnName: isbn}
      changes:
        - dropColumn: {tableName: book, columnName: isbn}
      rollback: {empty: {}}
