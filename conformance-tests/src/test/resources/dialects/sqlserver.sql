-- SQL Server's queries. The answers follow its Transact-SQL reference.

-- TOP, names and aliases
SELECT who, pay, total FROM (SELECT name [who], id [pay], pay + e.dept [total] FROM emp e WHERE id = 101) x --> Ann|101|8
SELECT id FROM emp WHERE id !< 104 AND id !> 104 --> 104
SELECT 1 FROM emp a, dept b WHERE a.dept *= b.id --> error An outer join with *=
SELECT * FROM ##t --> error A global temporary table
SELECT TOP 2 [e].[id] FROM [dbo].[emp] AS [e] ORDER BY [e].[id] DESC --> 105; 104
SELECT TOP (1 + 1) * FROM dbo.dept ORDER BY id --> 1|ops; 2|dev
SELECT DISTINCT TOP 1 dept FROM emp WHERE dept > 0 ORDER BY dept --> 1
SELECT TOP 50 PERCENT [id] FROM emp ORDER BY id --> 101; 102; 103
SELECT TOP 1 WITH TIES dept FROM emp WHERE dept > 0 ORDER BY dept --> 1; 1
SELECT count(*) FROM (SELECT TOP 100 PERCENT * FROM emp ORDER BY id) x --> 5
SELECT TOP 1 percent FROM (SELECT 7 AS percent) x --> 7
SELECT id FROM emp ORDER BY id OFFSET 1 ROWS FETCH NEXT 2 ROWS ONLY OPTION (RECOMPILE, MAXDOP 1) --> 102; 103
SELECT TOP 2 id FROM emp WHERE id NOT IN (SELECT TOP 2 id FROM emp ORDER BY id) ORDER BY id --> 103; 104
SELECT count(*) FROM (SELECT ROW_NUMBER() OVER (ORDER BY (SELECT NULL)) AS [n] FROM emp) [x] WHERE [n] BETWEEN 2 AND 3 --> 2
SELECT dbo.emp.name FROM dbo.emp WHERE dbo.emp.id = 101 --> Ann
SELECT total, [the name] FROM (SELECT total = pay * 2, [the name] = upper(name) FROM emp WHERE id = 101) x --> 14|ANN
SELECT n = count(*) FROM emp ORDER BY n --> 5
SELECT x.who FROM (SELECT emp.name 'who' FROM emp WHERE id = 101) x --> Ann
SELECT who = name FROM docs --> error who
WITH [t] ([n]) AS (SELECT 1) SELECT [n] FROM [t] --> 1
WITH t (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < 3) SELECT n FROM t OPTION (MAXRECURSION 0) --> 1; 2; 3
SELECT 1 OPTION (MAXRECURSION 10) --> error MAXRECURSION
SELECT NEXT VALUE FOR dbo.sq --> 1
SELECT NEXT VALUE FOR [sq] --> 2

-- Hints
MERGE INTO dbo.dept WITH (HOLDLOCK) AS t USING (SELECT 1 id) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET title = 'ops' --> 1 changed
UPDATE emp SET pay = 7 FROM dept AS d WITH (UPDLOCK) WHERE d.id = emp.dept AND emp.id = 101 --> 1 changed
DELETE FROM emp WITH (READPAST) WHERE id = 0 --> error READPAST outside a SELECT
SELECT count(*) FROM emp WITH (NOLOCK) --> 5
SELECT count(*) FROM emp (NOLOCK) --> 5
SELECT e.id FROM emp e (NOLOCK) INNER HASH JOIN dept AS d WITH(READUNCOMMITTED, INDEX(pk), FORCESEEK) ON d.id = e.dept WHERE e.id = 101 --> 101
SELECT pay FROM emp WITH (UPDLOCK, ROWLOCK) WHERE id = 101 --> 7
SELECT max(id) FROM [emp] WITH (UPDLOCK HOLDLOCK) --> 105
SELECT TOP 1 id FROM emp WITH (READPAST, UPDLOCK, INDEX = pk) ORDER BY id --> 101
UPDATE emp WITH (ROWLOCK) SET pay = 7 WHERE id = 101 --> 1 changed
SELECT 1 FROM emp WITH (SNAPSHOT) --> error The table hint SNAPSHOT

-- APPLY and temporary tables
SELECT d.id, x.id FROM dept d CROSS APPLY (SELECT TOP 1 id FROM emp e WHERE e.dept = d.id ORDER BY id DESC) x ORDER BY 1 --> 1|104; 2|105
SELECT d.id, x.n FROM dept d OUTER APPLY (SELECT TOP 1 id FROM emp e WHERE e.dept = d.id ORDER BY id) AS x (n) WHERE d.id > 1 ORDER BY 1 --> 2|102; 3|NULL
SELECT b.y FROM dept d OUTER APPLY (VALUES (d.id * 2)) a (x) OUTER APPLY (SELECT x + 1 AS y) b LEFT JOIN emp e ON e.id = 0 ORDER BY 1 --> 3; 5; 7
SELECT value FROM STRING_SPLIT('a.b.', '.') ORDER BY value --> ; a; b
SELECT s.value FROM dept CROSS APPLY STRING_SPLIT(title, 'e') s WHERE id = 2 ORDER BY 1 --> d; v
SELECT id, name INTO #t FROM emp WHERE id < 103 --> 2 changed
INSERT INTO #t VALUES (1, 'x') --> 1 changed
UPDATE #t SET name = 'y' WHERE #t.id = 1 --> 1 changed
SELECT #t.name FROM #t JOIN emp ON emp.id = #t.id ORDER BY 1 --> Ann; Bob
DROP TABLE #t --> 0 changed
SELECT STUFF((SELECT ',' + name FROM emp FOR XML PATH('')), 1, 1, '') --> error FOR XML
SELECT * FROM emp PIVOT (sum(pay) FOR dept IN ([1], [2])) p --> error PIVOT

-- Text
SELECT name + '!', N'<' + name + N'>', name + NULL, 'a' + 'b', name + ' ' + CAST(pay AS VARCHAR(5)) FROM emp WHERE id = 101 --> Ann!|<Ann>|NULL|ab|Ann 7
SELECT id FROM emp WHERE name LIKE '%' + 'nn' + '%' --> 101
SELECT name + ' ' + name, n + '1' FROM docs WHERE id = 1 --> Ada Ada|2
SELECT name + 1 FROM emp --> error does not take
SELECT RIGHT('000' + CONVERT(VARCHAR(3), pay), 3), LEN('ab  '), CHARINDEX('b', 'abcb', 3), REPLICATE('x', 2), LEN(pay) FROM emp WHERE id = 101 --> 007|2|4|xx|1
SELECT STUFF('abcdef', 2, 3, 'ijklmn'), STUFF('abc', 4, 1, 'x'), STUFF('abc', 0, 1, 'x'), STUFF('abc', 2, 9, NULL) --> aijklmnef|NULL|NULL|a
SELECT PATINDEX('%ter%', 'interesting data'), PATINDEX('%[^0-9]%', '12a'), PATINDEX('b%', 'ab'), PATINDEX('%b', 'abab'), QUOTENAME('a]b') --> 3|3|0|4|[a]]b]
SELECT ISNULL(pay, 0), IIF(pay > 5, 'y', 'n'), CHOOSE(dept, 'a', 'b'), CHOOSE(3, 'a') FROM emp WHERE id = 102 --> 0|n|b|NULL
SELECT COUNT_BIG(*), STRING_AGG(name, ',') WITHIN GROUP (ORDER BY id), SQUARE(3), LEN(NEWID()) FROM emp WHERE id < 103 --> 2|Ann,Bob|9|36

-- Conversions
SELECT CONVERT(INT, 7.9), CONVERT(BIGINT, '12'), NCHAR(233), UNICODE('é') --> 7|12|é|233
SELECT TRY_CAST('12' AS INT), TRY_CAST(name AS INT), TRY_CAST(7.9 AS INT), TRY_CONVERT(DATE, '2010-02-30'), TRY_CONVERT(DATE, '31/12/2010', 103), TRY_CAST(NULL AS INT) FROM emp WHERE id = 101 --> 12|NULL|7|NULL|2010-12-31|NULL
SELECT TRY_CAST(1 / (id - id) AS INT) FROM emp --> error zero
SELECT CONVERT(VARCHAR(10), hired, 103), CONVERT(CHAR(8), hired, 112), CONVERT(VARCHAR, hired, 1), CONVERT(NVARCHAR(MAX), hired, 107), CONVERT(VARCHAR(7), hired, 120) FROM emp WHERE id = 101 --> 07/03/2010|20100307|03/07/10|Mar 07, 2010|2010-03
SELECT CONVERT(VARCHAR, t, 100), CONVERT(VARCHAR, t, 108), CONVERT(VARCHAR, t, 120), CONVERT(VARCHAR, t, 121), CONVERT(VARCHAR, t, 126), CONVERT(VARCHAR, t, 113) FROM (SELECT TIMESTAMP '2010-03-07 13:05:09.12' t) x --> Mar  7 2010  1:05PM|13:05:09|2010-03-07 13:05:09|2010-03-07 13:05:09.120|2010-03-07T13:05:09.120|07 Mar 2010 13:05:09:120
SELECT CONVERT(DATETIME, '07/03/2010 10:00', 103), CONVERT(DATE, '07/03/2010', 101), CONVERT(DATE, '20100307', 112), CONVERT(DATE, '07.03.55', 4), CONVERT(DATETIME, '2010-03-07 10:00:00', 120) --> 2010-03-07 10:00:00|2010-07-03|2010-03-07|1955-03-07|2010-03-07 10:00:00
SELECT CONVERT(VARCHAR(10), at, 23) FROM docs WHERE id = 1 --> 2020-01-31
SELECT CONVERT(VARCHAR, hired, 131) FROM emp --> error The style 131
SELECT CONVERT(VARCHAR, pay, 1) FROM emp --> error A style in CONVERT

-- Dates
SELECT count(*) FROM emp WHERE hired < GETDATE() - 30 AND hired < DATEADD(dd, -7, GETUTCDATE()) AND hired < CAST(SYSDATETIME() AS DATE) --> 5
SELECT CAST(DATEADD(day, 1, hired) AS DATE), CAST(DATEADD(m, 1, hired) AS DATE), DATEADD(hour, 1, CAST(hired AS DATETIME)), DATEDIFF(day, hired, '2011-02-02'), DATEDIFF(yy, hired, '2012-01-01') FROM emp WHERE id = 102 --> 2011-02-01|2011-02-28|2011-01-31 01:00:00|2|1
SELECT DATEADD(month, DATEDIFF(month, 0, hired), 0), DATEADD(dd, 0, DATEDIFF(dd, 0, hired)) FROM emp WHERE id = 101 --> 2010-03-01 00:00:00|2010-03-07 00:00:00
SELECT DATEPART(dw, hired), DATEPART(wk, hired), DATEPART(q, hired), DATENAME(month, hired), DATENAME(weekday, hired), DATENAME(yy, hired) + '!' FROM emp WHERE id = 101 --> 1|11|1|March|Sunday|2010!
SELECT EOMONTH(hired), EOMONTH(hired, -1), DATEFROMPARTS(2010, 3, 7), DATETIMEFROMPARTS(2010, 3, 7, 1, 2, 3, 0) FROM emp WHERE id = 101 --> 2010-03-31|2010-02-28|2010-03-07|2010-03-07 01:02:03
SELECT FORMAT(hired, 'yyyy-MM-dd'), FORMAT(CAST(hired AS DATETIME), 'ddd d MMM hh:mm tt') FROM emp WHERE id = 101 --> 2010-03-07|Sun 7 Mar 12:00 AM
SELECT FORMAT(hired, 'd') FROM emp --> error FORMAT

-- MySQL's spellings that native mode accepts
SELECT SQL_NO_CACHE name FROM emp USE INDEX (PRIMARY) WHERE id = 101 LOCK IN SHARE MODE --> Ann
SELECT WEEK(hired, 0), YEARWEEK(hired), TO_DAYS(hired), FROM_UNIXTIME(0, '%Y'), TIMEDIFF('10:00:00', '09:30:00'), ADDDATE(hired, 1) FROM emp WHERE id = 101 --> 10|201010|734203|1970|00:30:00|2010-03-08
SELECT hired + INTERVAL '1:30' HOUR_MINUTE, hired + INTERVAL pay + 1 DAY FROM emp WHERE id = 101 --> 2010-03-07 01:30:00|2010-03-15 00:00:00
