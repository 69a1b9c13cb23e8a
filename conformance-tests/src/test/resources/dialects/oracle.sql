-- Oracle's queries. The answers follow its SQL Language Reference.

-- DUAL and sequences
SELECT * FROM DUAL --> X
SELECT d.dummy, count(*) FROM sys.dual d GROUP BY d.dummy --> X|1
SELECT sq.NEXTVAL FROM dual --> 1
SELECT sq.nextval + 10, sq.currval FROM dual --> 12|2
SELECT sq.NEXTVAL FROM dual CONNECT BY LEVEL <= 2 --> 3; 4
SELECT sq.NEXTVAL FROM dual UNION ALL SELECT sq.NEXTVAL FROM dual --> 5; 6
SELECT * FROM (VALUES (sq.NEXTVAL), (sq.NEXTVAL)) v --> 7; 8
SELECT sq.NEXTVAL, sq.NEXTVAL FROM dual --> error NEXTVAL after another use
SELECT * FROM (VALUES (sq.CURRVAL, sq.NEXTVAL)) v --> error NEXTVAL after another use
SELECT nope.NEXTVAL FROM dual --> error nope
SELECT t.nextval, rownum, level, sysdate FROM (SELECT 1 nextval, 2 rownum, 3 level, 4 sysdate) t --> 1|2|3|4
SELECT USER FROM dual --> admin

-- ROWNUM
SELECT id FROM (SELECT id FROM emp ORDER BY id DESC) WHERE ROWNUM <= 2 --> 105; 104
SELECT id FROM (SELECT * FROM emp ORDER BY pay, id) WHERE dept = 1 AND ROWNUM = 1 --> 104
SELECT ROWNUM, id FROM (SELECT id FROM emp ORDER BY id DESC) WHERE 3 > ROWNUM --> 1|105; 2|104
SELECT id FROM (SELECT id FROM emp ORDER BY id DESC) WHERE ROWNUM BETWEEN 1 AND 2.5 ORDER BY id --> 104; 105
SELECT id, rn FROM (SELECT a.*, ROWNUM rn FROM (SELECT * FROM emp ORDER BY name DESC) a WHERE ROWNUM <= 4) WHERE rn > 2 --> 104|3; 102|4
SELECT * FROM (SELECT row_.*, rownum rownum_ FROM (SELECT id FROM emp ORDER BY id) row_) WHERE rownum_ <= 3 AND rownum_ > 1 --> 102|2; 103|3
SELECT id FROM (SELECT a.id, ROWNUM rn FROM (SELECT id FROM emp ORDER BY id) a) WHERE rn >= 4 AND ROWNUM < 2 --> 104
SELECT id FROM (SELECT ROWNUM, id FROM (SELECT id FROM emp ORDER BY id) ORDER BY id DESC) WHERE ROWNUM = 1 --> 105
SELECT title FROM (SELECT d.title, e.id FROM emp e JOIN dept d ON d.id = e.dept ORDER BY e.id DESC) WHERE ROWNUM <= 2 --> dev; ops
SELECT dept FROM (SELECT dept FROM emp WHERE dept > 0 GROUP BY dept ORDER BY sum(pay) DESC) WHERE ROWNUM = 1 --> 2
SELECT count(*), max(ROWNUM) FROM emp WHERE ROWNUM <= 3 --> 3|3
SELECT count(*) FROM emp WHERE ROWNUM > 1 --> 0
SELECT count(*) FROM emp WHERE ROWNUM = 2 --> 0
SELECT count(*) FROM emp WHERE ROWNUM >= 1 AND ROWNUM <> 4 --> 3
SELECT d.id, (SELECT e.dept FROM emp e WHERE e.dept = d.id AND ROWNUM = 1) FROM dept d ORDER BY 1 --> 1|1; 2|2; 3|NULL
SELECT id FROM dept d WHERE EXISTS (SELECT 1 FROM emp WHERE dept = d.id AND ROWNUM < 2) ORDER BY id --> 1; 2
SELECT id FROM emp WHERE id IN (SELECT id FROM (SELECT id FROM emp ORDER BY id) WHERE ROWNUM <= 2) ORDER BY id --> 101; 102
SELECT id FROM emp WHERE ROWNUM <= 2 OR id = 105 --> error A condition on ROWNUM
SELECT id FROM emp WHERE ROWNUM <= pay --> error A condition on ROWNUM
SELECT 1 FROM emp e JOIN dept d ON ROWNUM = 1 --> error ROWNUM in ON
SELECT ROWID FROM emp --> error ROWID is not supported
SELECT id FROM emp ORDER BY id OFFSET 1 ROWS FETCH FIRST 30 PERCENT ROWS ONLY --> 102; 103

-- Outer joins
SELECT e.id, d.title FROM emp e, dept d WHERE e.dept = d.id(+) AND e.id < 104 ORDER BY 1 --> 101|ops; 102|dev; 103|NULL
SELECT * FROM dept a, dept b WHERE a.id (+) = b.id + 2 ORDER BY b.id --> 3|hr|1|ops; NULL|NULL|2|dev; NULL|NULL|3|hr
SELECT title, count(name) FROM emp, dept WHERE dept(+) = dept.id AND pay(+) > 6 GROUP BY title ORDER BY 1 --> dev|1; hr|0; ops|1
SELECT d.id FROM emp e, dept d WHERE e.dept(+) = d.id AND e.pay > 6 ORDER BY 1 --> 1; 2
SELECT d.title FROM emp e, dept d WHERE e.dept(+) = d.id AND e.id IS NULL --> hr
SELECT e.id, d.title FROM dept d, emp b, emp e WHERE d.id(+) = b.dept AND b.id(+) = e.boss AND e.id IN (101, 104, 105) ORDER BY 1 --> 101|NULL; 104|ops; 105|ops
SELECT count(*), count(d.id) FROM emp e, dept d WHERE upper(d.title(+)) = 'OPS' AND e.dept BETWEEN d.id(+) AND d.id(+) --> 5|2
SELECT d.id, nvl(t.n, 0) FROM dept d, (SELECT dept, count(*) n FROM emp GROUP BY dept) t WHERE d.id = t.dept(+) ORDER BY 1 --> 1|2; 2|2; 3|0
SELECT count(*) FROM dept x WHERE EXISTS (SELECT 1 FROM emp e, dept d WHERE e.dept = d.id(+) AND d.id IS NULL) --> 3
SELECT 1 FROM emp e, dept d WHERE e.dept = d.id(+) OR e.id = 1 --> error under OR
SELECT 1 FROM emp e, dept d WHERE e.dept(+) = d.id(+) --> error on two tables
SELECT 1 FROM emp e, dept d WHERE e.dept = d.id(+) AND e.id(+) = d.id --> error each other
SELECT 1 FROM emp e JOIN dept d ON e.dept = d.id(+) --> error (+)
SELECT d.id(+) FROM dept d --> error (+)

-- Hierarchies
SELECT id, LEVEL FROM emp START WITH boss IS NULL CONNECT BY PRIOR id = boss ORDER SIBLINGS BY id --> 103|1; 101|2; 104|3; 105|3; 102|2
SELECT id FROM emp CONNECT BY boss = PRIOR id START WITH id = 103 ORDER SIBLINGS BY name DESC --> 103; 102; 101; 105; 104
SELECT name FROM emp e START WITH e.id = 105 CONNECT BY PRIOR e.boss = e.id --> Ed; Ann; cy
SELECT id FROM emp WHERE id <> 101 START WITH id = 103 CONNECT BY PRIOR id = boss ORDER BY id --> 102; 103; 104; 105
SELECT id FROM emp START WITH id = 103 CONNECT BY PRIOR id = boss AND id <> 101 --> 103; 102
SELECT count(*) FROM emp START WITH id = 103 CONNECT BY PRIOR id = boss AND LEVEL <= 2 --> 3
SELECT LEVEL, count(*) FROM emp CONNECT BY PRIOR id = boss GROUP BY LEVEL ORDER BY LEVEL --> 1|5; 2|4; 3|2
SELECT lpad('.', LEVEL - 1, '.') || name, CONNECT_BY_ISLEAF, PRIOR name FROM emp START WITH id = 101 CONNECT BY PRIOR id = boss ORDER SIBLINGS BY id --> Ann|0|NULL; .Di|1|Ann; .Ed|1|Ann
SELECT SYS_CONNECT_BY_PATH(name, '/'), CONNECT_BY_ROOT id AS top FROM emp WHERE CONNECT_BY_ISLEAF = 1 START WITH boss IS NULL CONNECT BY PRIOR id = boss ORDER BY 1 --> /cy/Ann/Di|103; /cy/Ann/Ed|103; /cy/Bob|103
SELECT d.title FROM emp e LEFT JOIN dept d ON d.id = e.dept START WITH e.id = 105 CONNECT BY PRIOR e.boss = e.id --> dev; ops; NULL
SELECT id, (SELECT count(*) FROM emp START WITH id = x.id CONNECT BY PRIOR id = boss) FROM emp x WHERE id < 104 ORDER BY id --> 101|3; 102|1; 103|5
SELECT id FROM emp WHERE ROWNUM <= 2 START WITH id = 103 CONNECT BY PRIOR id = boss ORDER SIBLINGS BY id --> 103; 101
SELECT LEVEL, ROWNUM FROM dual CONNECT BY ROWNUM < 3 --> 1|1; 2|2
SELECT sum(LEVEL) FROM dual CONNECT BY LEVEL <= 1000 --> 500500
SELECT DATE '2020-02-28' + LEVEL - 1 FROM dual CONNECT BY LEVEL <= 2 --> 2020-02-28; 2020-02-29
SELECT regexp_substr('a,b', '[^,]+', 1, LEVEL) FROM dual CONNECT BY regexp_substr('a,b', '[^,]+', 1, LEVEL) IS NOT NULL --> a; b
SELECT id FROM emp START WITH id = 103 CONNECT BY PRIOR id = nvl(boss, 104) --> error loop
SELECT count(*) FROM emp START WITH id = 103 CONNECT BY NOCYCLE PRIOR id = nvl(boss, 104) --> 5
SELECT 1 FROM emp e, dept d WHERE e.dept = d.id CONNECT BY PRIOR e.id = e.boss --> error listed with commas
SELECT CONNECT_BY_ISCYCLE FROM emp CONNECT BY NOCYCLE PRIOR id = boss --> error CONNECT_BY_ISCYCLE

-- Other clauses
SELECT id FROM dept MINUS SELECT dept FROM emp --> 3
(SELECT * FROM dept) MINUS (SELECT * FROM dept WHERE id > 1) --> 1|ops
SELECT 1 FROM dual MINUS SELECT 2 FROM dual INTERSECT SELECT 3 FROM dual --> error INTERSECT after MINUS
SELECT UNIQUE dept FROM emp ORDER BY dept --> 1; 2; NULL
SELECT /*+ INDEX(emp) FIRST_ROWS(10) */ count(*) FROM emp --> 5
SELECT name FROM emp WHERE id = 101 FOR UPDATE OF pay WAIT 3 --> Ann
SELECT name FROM emp e, dept d WHERE e.dept = d.id AND e.id = 101 FOR UPDATE OF e.pay, d.title NOWAIT --> Ann
SELECT dept FROM emp WHERE dept = 1 AND ROWNUM = 1 FOR UPDATE SKIP LOCKED --> 1
SELECT dept, LISTAGG(name, ',' ON OVERFLOW ERROR) WITHIN GROUP (ORDER BY id DESC) FROM emp GROUP BY dept ORDER BY dept --> 1|Di,Ann; 2|Ed,Bob; NULL|cy
SELECT LISTAGG(id) WITHIN GROUP (ORDER BY id), LISTAGG(DISTINCT dept, '-') WITHIN GROUP (ORDER BY dept) FROM emp --> 101102103104105|1-2
SELECT * FROM emp AS OF TIMESTAMP SYSDATE - 1 --> error AS OF

-- Conditions and text
SELECT id FROM emp WHERE id ^= 101 AND id = ANY (101, 102, 104) AND id > ALL (1, 102) --> 104
SELECT REPLACE('abc', 'b'), LPAD(id, 5, 0), NVL(name, 0), DBMS_RANDOM.VALUE < 1 FROM emp WHERE id = 101 --> ac|00101|Ann|true
SELECT id FROM emp WHERE id = :id --> error A parameter written as :id
SELECT * FROM TABLE(f(1)) --> error TABLE(
SELECT NVL(pay, 0), NVL2(pay, 'y', 'n'), NVL(TO_CHAR(pay), 'none') FROM emp WHERE id < 103 ORDER BY id --> 7|y|7; 0|n|none
SELECT DECODE(dept, 1, 'one', NULL, 'none', 'other'), DECODE(name, 'Ann', 1) FROM emp WHERE id < 104 ORDER BY id --> one|1; other|NULL; none|NULL
SELECT DECODE(pay, NULL, 'none', pay), DECODE(sign(pay - 7), 0, 'even', 1, 'more') FROM emp WHERE id < 104 ORDER BY id --> 7|even; none|NULL; 20|more
SELECT DECODE(dept, 1, 'a', 'b'), sum(DECODE(boss, 103, 1, 0)) FROM emp GROUP BY DECODE(dept, 1, 'a', 'b') ORDER BY 1 --> a|1; b|1
SELECT id FROM emp WHERE LNNVL(pay > 6) ORDER BY id --> 102; 104
SELECT SUBSTR('abcdef', 0), SUBSTR('abcdef', -3), SUBSTR('abcdef', -5, 2), SUBSTR('abc', -9), SUBSTR('abcdef', 2, 2) FROM dual --> abcdef|def|bc|NULL|bc
SELECT SUBSTR(name, 0, 3) FROM emp --> error SUBSTR from position 0
SELECT SUBSTR(name, -dept), SUBSTR(name, LENGTH(name) - 3), SUBSTR(id, 2) FROM emp WHERE id = 102 --> ob|Bob|02
SELECT INSTR('CORPORATE FLOOR', 'OR', 3, 2), INSTR('CORPORATE FLOOR', 'OR', -3, 2), INSTR('a.b.c', '.', -1), INSTR('abc', 'b', 0), INSTR('abc', 'x', 1, 2) FROM dual --> 14|2|4|0|0
SELECT TO_NUMBER('12') + 1, TO_NUMBER(' -1.50'), TO_NUMBER('1,234.5', '9,999.9'), TO_CHAR(0.50), TO_CHAR(100), TO_CHAR(1234.5, 'FM9,999.00') FROM dual --> 13|-1.50|1234.5|.5|100|1,234.50
SELECT TO_NUMBER('x') FROM dual --> error x
SELECT length(RAWTOHEX(SYS_GUID())), TRUNC(15.79, 1), ROUND(15.5), BITAND(6, 3), MOD(11, 4) FROM dual --> 32|15.7|16|2|3

-- Dates
SELECT hired + 1 / 24, hired + 7 / 2, TO_DATE(20100307, 'YYYYMMDD') FROM emp WHERE id = 101 --> 2010-03-07 01:00:00|2010-03-10|2010-03-07
SELECT TO_CHAR(hired, 'YEAR') FROM emp --> error The date pattern YEAR
SELECT count(*) FROM emp WHERE hired < SYSDATE - 1 AND SYSDATE - hired > 365 AND hired < SYSTIMESTAMP --> 5
SELECT SYSDATE + 1 - SYSDATE, (SYSDATE - (SYSDATE - 6 / 24)) * 24, TRUNC(SYSDATE) - TRUNC(SYSDATE - 7), SYSDATE - TRUNC(SYSDATE) < 1 FROM dual --> 1|6.00|7|true
SELECT (TRUNC(hired) - DATE '2010-03-06') / 2 = 0.5, NVL(NULL, SYSDATE) - SYSDATE FROM emp WHERE id = 101 --> true|0
SELECT TRUNC(hired) + 1 / 24, hired + 0.5, TIMESTAMP '2010-03-07 10:00:00' - 30 / 1440, 1 + TIMESTAMP '2010-03-07 10:00:00' FROM emp WHERE id = 101 --> 2010-03-07 01:00:00|2010-03-07 12:00:00|2010-03-07 09:30:00|2010-03-08 10:00:00
SELECT TO_CHAR(TO_DATE('2010-03-07 13:45', 'YYYY-MM-DD HH24:MI'), 'HH24:MI'), TO_DATE('2010-03-07 12', 'YYYY-MM-DD HH24') - DATE '2010-03-06' FROM dual --> 13:45|1.5
SELECT TO_DATE('07-MAR-55', 'DD-MON-RR'), TO_DATE('07-MAR-49', 'DD-MON-RR'), TO_CHAR(DATE '2010-03-07', 'DD-MON-RR RRRRMMDD') FROM dual --> 1955-03-07|2049-03-07|07-MAR-10 20100307
SELECT TO_CHAR(TO_TIMESTAMP('2010-03-07 13:45:01.25', 'YYYY-MM-DD HH24:MI:SS.FF'), 'SS.FF') FROM dual --> 01.250000
SELECT TO_CHAR(hired) FROM emp --> error TO_CHAR of a date with no layout
SELECT TRUNC(t), TRUNC(t, 'MM'), TRUNC(t, 'yyyy'), TRUNC(t, 'Q'), TRUNC(t, 'IW'), TRUNC(t, 'D'), TRUNC(t, 'HH24') FROM (SELECT TIMESTAMP '2010-08-18 13:45:00' t FROM dual) --> 2010-08-18|2010-08-01|2010-01-01|2010-07-01|2010-08-16|2010-08-15|2010-08-18 13:00:00
SELECT ROUND(t), ROUND(t, 'MONTH'), ROUND(t, 'YEAR'), ROUND(t, 'Q'), ROUND(t, 'HH') FROM (SELECT TIMESTAMP '2010-08-18 13:45:00' t FROM dual) --> 2010-08-19|2010-09-01|2011-01-01|2010-10-01|2010-08-18 14:00:00
SELECT TRUNC(hired, 'YYYY'), count(*) FROM emp WHERE id < 103 GROUP BY TRUNC(hired, 'YYYY') ORDER BY 1 --> 2010-01-01|1; 2011-01-01|1
SELECT ADD_MONTHS(hired, 1), ADD_MONTHS(DATE '2011-02-28', 1), ADD_MONTHS(TIMESTAMP '2011-03-30 10:00:00', -1.9), LAST_DAY(hired) FROM emp WHERE id = 102 --> 2011-02-28|2011-03-31|2011-02-28 10:00:00|2011-01-31
SELECT round(MONTHS_BETWEEN(DATE '1995-02-02', DATE '1995-01-01'), 8), MONTHS_BETWEEN(DATE '2011-02-28', DATE '2011-01-31'), MONTHS_BETWEEN(DATE '2010-01-07', DATE '2011-03-07') FROM dual --> 1.03225806|1|-14
SELECT NEXT_DAY(DATE '2009-10-15', 'TUESDAY'), NEXT_DAY(DATE '2009-10-20', 'tue') FROM dual --> 2009-10-20|2009-10-27
SELECT hired + NUMTODSINTERVAL(36, 'HOUR'), hired + NUMTOYMINTERVAL(1, 'year'), hired + INTERVAL '1-1' YEAR TO MONTH, EXTRACT(YEAR FROM hired) FROM emp WHERE id = 101 --> 2010-03-08 12:00:00|2011-03-07 00:00:00|2011-04-07 00:00:00|2010

-- Documents
SELECT id FROM (SELECT id FROM docs ORDER BY at DESC) WHERE ROWNUM = 1 --> 2
SELECT id, DECODE(n, 1, 'one', 'more'), TRUNC(at), TRUNC(n), ADD_MONTHS(at, 1), SUBSTR(name, -1) FROM docs WHERE SYSDATE - at > 30 ORDER BY id --> 1|one|2020-01-31|1|2020-02-29 10:00:00|a; 2|more|2021-06-01|2|2021-07-01 00:00:00|o
SELECT a.id, b.id FROM docs a, docs b WHERE a.up = b.id(+) ORDER BY 1 --> 1|NULL; 2|1
SELECT name, LEVEL FROM docs START WITH up IS NULL CONNECT BY PRIOR id = up --> Ada|1; Bo|2
SELECT CAST(at AS TIMESTAMP) + 1, SYSDATE - n < SYSDATE FROM docs WHERE id = 1 --> 2020-02-01 10:00:00|true
SELECT at + 1 FROM docs --> error at
