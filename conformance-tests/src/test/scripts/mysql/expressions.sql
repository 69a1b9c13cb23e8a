-- What expressions mean, where MariaDB and MySQL 8 agree.

-- Division
SELECT 1/3*3, 1/3, 1.0/3, 10/4.00, 2/3*100, 1/3+1/3, 2.5/7*1000000, 1/3/3, 1.1/3.1*1000000000000, concat(1/2), concat(1.50*2.0)
SELECT concat(1.5+1.25), concat(-(1/3)), ifnull(1/3,0)*300, concat(round(2/3,2)), 1e0/3, '1'/'3', 1/0, 1.0/0.0, 1e0/0, 1%0, 1 div 0
SELECT mod(7,0), null/2, null+null, -null

-- Integers have 64 bits
SELECT 2147483647+1, 2147483647*2147483647, -9223372036854775808, -(-2147483648), abs(-2147483648), 9223372036854775808+1, 5.5 div 2
SELECT '7' div 2, -7 div 2, -7 mod 3, concat(5.5%2), 7.5e0 mod 2

-- Numbers as text
SELECT concat(1e15), concat(1e14), concat(123456789012345678e0), concat(1e-5), concat(1.5e-7), concat(1e-16), concat(0.1e0+0.2e0)
SELECT concat(1234567890123456.7e0), concat('1.50'+0), concat(true), concat(1>2,'x')

-- Conversions in comparisons and conditions
SELECT '1e1'=10, 0x41+0, 0x41=65, 0x41='A', b'101'+0, concat(0x41,'b'), _binary'12'+0, 'abc'=0, '1x'=1, ' 1'=1, '1.0'=1, '1.0'='1'
SELECT 1=true, 2=true, 2 is true, 0 is false, null is not true, 'a' is true, 0.4 and 1, not 'a', not 0.1, true+true, (1>0)*5
SELECT 1<=>null, null<=>null, 1<=>'1', 1 in ('1',2), '1' in (1,2), 'a' in (0), 5 between '1' and '10', (1,2)=('1',2), 10 like '1%'
SELECT 1.50 like '%50', date'2020-01-02' like '2020%', 12 regexp '^1'

-- Casts
SELECT cast('1.9' as signed), cast(1.5 as signed), cast(2.5e0 as signed), cast(-1 as unsigned), cast('1e2' as signed)
SELECT cast(1e30 as signed), cast(18446744073709551615 as signed), cast('-5x' as signed integer), cast(1000 as decimal(3,1))
SELECT cast('1.55x' as decimal(5,1)), cast(1.5 as decimal), concat(cast(1/3 as decimal(10,8))), cast(12345 as char(2))
SELECT cast(1.50 as char), cast('abc' as binary), hex(cast('a' as binary(3))), cast('1.5x' as double), convert('12',signed)
SELECT convert(12,char), convert('é' using utf8mb4), convert(0x41 using utf8), cast('a' as char character set utf8mb4)
SELECT cast(true as char), cast(null as signed), cast(null as unsigned), cast(null as date), cast(date'2020-01-02' as signed)
SELECT cast(date'2020-01-02' as char), cast(date'2020-01-02' as datetime)

-- Bits, connectives and precedence
SELECT ~0, -1|0, 1<<64, 1<<63, -1>>1, 5&3, 5^1, 1.5|0, null&1, bit_count(255), bit_count(-1), 1 is null = 0, 1 = 2 is null
SELECT not 1 = 2, !1 = 2, -2^2, 2*3^1, 1|2&3, 1<<1+1, 1 xor 1 or 1, 1 or 1 xor 1, 1 xor 1 and 0, 1 xor 1 xor 1, null xor 1
SELECT 1 in (1) = 1, 1||0, 1&&0, 0 || 1 && 0, 5&4=4, 2 between 1 and 3 = 1, not !0, 1 + !0, binary 'a'='A', 'a'=binary 'a'
SELECT 'a' like binary 'A', 'hello' sounds like 'helo', 7 mod 4 div 2, case when 1 xor 0 then 'y' end, if(1 xor 1,1,2), not not 1
SELECT - - 1, 1 - -1, 1 not in (2) and 1

-- Numbers
SELECT round(2.5e0), round(2.5), round(-2.5), round(1.25e0,1), round('2.5'), round(15,-1), concat(round(1.567,2))
SELECT concat(round(5,2)), round(1.567,null), truncate(1.567,2), truncate(-19,-1), truncate(1.99e0,1), floor(1.5), ceil(-1.5)
SELECT ceiling('1.2'), floor(5), format(1234.565,2), format(2.5e0,0), format(-0.001,2), format(1234567,0), format('1234.5',1)
SELECT format(null,1), format(1/3,6), log(0), log(1,2), log(2,8), log(10), ln(-1), log2(8), log10(1000), sqrt(-1), sqrt(2.25)
SELECT sign(-2.5), pow(2,10), power(2,-1), pow(1.5,2), exp(1), acos(2), atan(1,2), atan2(1,2), degrees(pi()), sin('1'), rand(1)
SELECT rand(12345678), abs('-3'), abs(-1.50), crc32('a')

-- Choices
SELECT greatest(1,null), least(1,2.5), concat(least(1,2.50)), greatest('a','b'), greatest(1,true)
SELECT coalesce(1,'a'), coalesce(null,null), concat(ifnull(1,2.50)), ifnull(null,'a')
SELECT if('a',1,2), if(0.1,1,2), if(null,1,'x'), if(1,1>0,5), nullif(1,'1'), nullif(1,2.0), isnull(1/0)
SELECT case 1 when '1' then 'a' else 2 end, case when 2 then 1.5 else 1e0 end, coalesce(date'2020-01-02',0)
SELECT coalesce(null,date'2020-01-02','x'), interval(5,1,10), elt(2,'a','b'), elt(3,'a'), elt(0,'a'), field(null,null)
SELECT field(1,'1a'), field('b','a','b'), field(3,1,2,3)

-- Dates beside text and numbers
SELECT date'2020-01-02'+0, date'2020-01-02'=20200102, date'2020-01-02'='2020-1-2', date'2020-01-02'<'2020-01-02 00:00:01'
SELECT cast('abc' as date), cast('20200102' as date), cast('2020/1/2 3.4.5' as datetime), cast('70-1-2' as date), cast(102 as date)
SELECT time'10:11:12'+0, cast('101112' as time), cast('10:11' as time), cast('2020-01-02T03:04:05Z' as datetime)
SELECT cast('2020-02-30' as date), cast(20200102030405 as datetime), concat(cast('2020-01-02 03:04:05.5' as datetime(3)))
SELECT timestamp'2020-01-02 03:04:05'+0, date'2020-03-01'-date'2020-02-28', concat(timestamp'2020-01-02 03:04:05.50')
SELECT date'2020-01-02'>'0000-00-00', cast('2020-01-02 03:04:05' as time)

-- Text
SELECT lpad('a',-1,'x'), lpad(5,3,0), rpad('abc',2,'x'), insert('abc',4,1,'x'), insert('abc',2,-1,'x'), insert('abcd',2,2,'x')
SELECT locate('b','abcb',3), locate('b','abc',0), instr(1234,3), position('b' in 'abc'), substring('abc',0), substring('abc',-5)
SELECT substring('abcdef' from -3 for 2), substring('abc',2,-1), substring(12345,2,2), mid('abc','2','1')
SELECT substr('abc',2,99999999999), left('abc',-1), left('abc',1.5), left('abc','1.9'), right(12345,2), left(date'2020-01-02',7)
SELECT trim(both 'ab' from 'ababcba'), trim(leading '0' from 007.50), trim(' a '), trim(trailing from ' a '), trim('x' from 'xax')
SELECT ltrim(1), soundex('Tymczak Quadratically'), soundex(''), hex(-1), hex(255), hex('é'), hex(1.5), hex(unhex('abc'))
SELECT unhex('zz'), conv('zz',36,-10), conv(-1,10,16), conv('ff',16,2), bin(5), oct(8), hex(char(77,256,null))
SELECT char(0xc3a9 using utf8mb4), concat('a',char(10)), quote('a''b\\'), find_in_set('','a,,b'), find_in_set('','')
SELECT find_in_set(2,'1,2'), ord('é'), ascii('é'), ascii(''), ascii(2), upper('ßÿ'), length('é😀'), char_length('é😀')
SELECT bit_length('a'), length(1.50), length(null), char_length(binary 'é'), hex(left(binary 'é',1)), concat('a',null)
SELECT concat_ws(',',1,null,'a',true), concat_ws(null,1), replace(123,2,'x'), replace('aAa','a',''), repeat('a',-1), repeat(1,'2')
SELECT reverse(123), space(2), strcmp('a','b'), strcmp(2,10), substring_index('a.b.c','.',-2), substring_index('aaa','aa',-1)
SELECT substring_index(1.5,'.',1), substring_index('a','',1), make_set(5,'a','b','c'), export_set(5,'y','n',',',4), md5(1)
SELECT sha1('a'), sha2('a',256), sha2('a',1), to_base64('abc'), from_base64('YWJj'), from_base64('!'), inet_aton('10.0.5.9')
SELECT inet_aton('127.1'), inet_ntoa(167773449), length(uuid()), lower(1)

-- Regular expressions
SELECT regexp_replace('a b c','[[:space:]]',''), 'a\nb' regexp 'a.b', 'é' regexp '^[[:alpha:]]$', 'a1' rlike '\\d'
SELECT 'a' not regexp 'b', 'aa' regexp '(a)\\1', null regexp 'a', 'f' regexp '[[:xdigit:]]', '5' regexp '[[:digit:][:punct:]]'
SELECT ' ' regexp '[[:blank:]]'

-- JSON
SELECT json_extract('{"a":[1,{"b":2}]}','$.a[1]'), json_extract('{"a":1,"b":2}','$.*'), json_extract('[1,2,3]','$[1 to 2]')
SELECT json_extract('{"a":{"b":1},"c":{"b":2}}','$**.b'), json_extract('{"a b":1}','$."a b"'), json_extract('{}','$.x')
SELECT json_extract('{"a":"x"}','$.a')='x', json_extract('{"a":1}','$.a')=1, json_extract('{"a":true}','$.a')=true
SELECT json_extract('{"a":"5"}','$.a')+1, json_unquote(json_extract('{"a":null}','$.a')), json_unquote('"a\\nb"')
SELECT json_unquote('abc'), json_quote('a"b'), json_type('1.0'), json_type('1'), json_type('[]'), json_valid('{'), json_valid('1')
SELECT json_valid(null), json_length('[1,[2,3]]','$[1]'), json_length('1'), json_depth('[[1]]'), json_contains('[1,[2]]','2')
SELECT json_contains('{"a":[1,2]}','1','$.a'), json_contains('{"a":1,"b":2}','{"a":1}')
SELECT json_contains_path('{"a":1}','one','$.a','$.b'), json_overlaps('[1,2]','[2,3]'), json_array(1,'a',null,json_array(),'[1]')
SELECT json_set('{"a":1}','$.a',2,'$.b','x'), json_set('1','$[1]',2), json_insert('{"a":1}','$.a',2,'$.c[0]',3)
SELECT json_replace('[1,2]','$[1]',null,'$[5]',1), json_remove('[1,{"a":1}]','$[1].a','$[0]'), json_array_append('{"a":1}','$.a',2)
SELECT json_array_insert('[1,2]','$[1]','x'), json_merge_patch('{"a":1,"b":2}','{"a":null,"c":3}')
SELECT json_merge_preserve('{"a":1}','{"a":2}','3'), json_search('["abc",{"x":"abd"}]','all','ab%'), json_search('["a"]','one','z')
SELECT json_value('{"a":"x"}','$.a'), json_array(1>0), json_object(), json_object(1,2), json_extract('[1]','$[0]') in (1,2)

-- Errors
!SELECT 9223372036854775807+1
!SELECT cast(1 as unsigned)-2
!SELECT pow(-8,0.5)
!SELECT exp(1000)
!SELECT cot(0)
!SELECT 'ab' regexp '('

-- Quotes, escapes and comments
SELECT 'a\nb', "x""y\'", 'a' 'b' "c", 'a\%\q\0\Z', _utf8'é', _utf8mb4 0x41, n'x', hex(x''), 0b11 + 0, 0xF + 0
SELECT 1 /*!40101 + 2 */ /* /* */ AS 2nd, 3 'x', 1--1, 4 # the rest of the line
SELECT t.1a, `t`.`b``c`, t.$d FROM (SELECT 1 AS 1a, 2 AS `b``c`, 3 $d) t
SELECT 'a' = 'A' COLLATE utf8mb4_bin, 'a' COLLATE 'utf8mb4_general_ci' = 'A', CAST(BINARY 'a' AS CHAR) = 'A', 10 + IF(1, 0x31, 0x30)
SELECT CAST(19999999999999999999 AS SIGNED), CAST('18446744073709551616' AS SIGNED), CONCAT(JSON_MERGE_PATCH(NULL, '[1]'))

-- Queries
CREATE TABLE t (id INT PRIMARY KEY, grp INT, n INT, price DECIMAL(8,2), code VARCHAR(30), born DATE, seen DATETIME(3),
  flag BOOLEAN, size ENUM('small', 'large'), stock INT UNSIGNED, bytes VARBINARY(9), doc JSON)
INSERT INTO t VALUES (1, 1, 7, 1.5, '12x', '2020-01-02', '2020-01-02 03:04:05.5', TRUE, 'large', 1, 'ab', '{"a": [1, 2]}'),
  (2, 1, NULL, 0, 'a', 20210304, 20210304050607, FALSE, 'small', 0, 0x00ff, NULL),
  (3, 2, '20', '2.255', 12, '22-5-6', '2022/5/6', 1 > 0, NULL, 5, 'a\\b', '{"a": "x"}'), (4, 2, 2.5, 1 / 3, 1 / 4, NULL, NULL, NULL, 1, 0x10, 12, '[]')
SELECT id, n, price, code, born, seen, flag, size, stock, bytes FROM t ORDER BY id
SELECT n / 2, n / 0, n % grp, price * n, code + 1, n > 7, !n, size + 0, CONCAT(seen), CONCAT(IFNULL(n, price)), born + 0 FROM t ORDER BY id
SELECT id FROM t WHERE code = 12 ORDER BY id
SELECT id FROM t WHERE n AND flag AND id = '1x' AND born < '2020-1-2 1:0' AND seen LIKE '%.500' AND bytes = 'ab' AND size = 2
SELECT id FROM t ORDER BY n, id
SELECT id FROM t ORDER BY 'ignored', n DESC, id
SELECT id, ROW_NUMBER() OVER (ORDER BY n), SUM(flag) OVER (ORDER BY id), CONCAT(AVG(price) OVER (PARTITION BY grp)) FROM t ORDER BY id
SELECT CONCAT(SUM(n)), CONCAT(AVG(n)), CONCAT(AVG(price)), AVG(n) * 3, SUM(n > 5), SUM(code), SUM(n / 3), CONCAT(SUM(n) / COUNT(*)) FROM t
SELECT CONCAT(COALESCE(SUM(price), 0)), AVG(n), BIT_AND(n), BIT_OR(n), BIT_XOR(n), GROUP_CONCAT(n), COUNT(DISTINCT n, grp) FROM t WHERE id < 0
SELECT ROUND(VARIANCE(n), 2), ROUND(STDDEV(n), 2), ROUND(STD(n), 2), ROUND(VAR_SAMP(n), 2), BIT_OR(n), COUNT(DISTINCT n, grp), AVG(DISTINCT grp) FROM t
SELECT GROUP_CONCAT(id, ':', n ORDER BY 1 DESC SEPARATOR '|'), GROUP_CONCAT(DISTINCT n), GROUP_CONCAT(DISTINCT id % 2 ORDER BY id) FROM t
SELECT grp * 10 AS tens, SUM(n) AS n FROM t GROUP BY tens HAVING n > 10 AND MAX(n) = 20
SELECT grp + 1 AS grp, COUNT(*) FROM t GROUP BY t.grp HAVING COUNT(*) > 1 ORDER BY 1
SELECT id, n * 2 AS n FROM t HAVING n > 10 ORDER BY id
SELECT a.id, b.code, COUNT(*) FROM t a JOIN t b ON b.id = a.grp GROUP BY a.id ORDER BY 1
?SELECT grp, id FROM t GROUP BY grp
SELECT DISTINCT n > 5 FROM t ORDER BY n > 5
SELECT n FROM t WHERE id = 1 UNION ALL SELECT 'none' UNION ALL SELECT born FROM t WHERE id = 1
SELECT CONCAT(x) FROM (SELECT 1 AS x UNION ALL SELECT 2.50 UNION ALL SELECT NULL UNION ALL SELECT 1 > 0) u
WITH RECURSIVE r (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM r WHERE i < 3) SELECT i FROM r ORDER BY i
WITH RECURSIVE r (i, x) AS (SELECT 1, 1.00 UNION ALL SELECT i + 1, x * 1.055 FROM r WHERE i < 3) SELECT i, x FROM r ORDER BY i
SELECT SUM(CAST(price + 0.1 AS FLOAT)) FROM t
SELECT IF(id = 2, 'B', code) AS c FROM t WHERE id < 3 UNION ALL SELECT 'a' ORDER BY c COLLATE utf8mb4_bin
SELECT {fn CONVERT(n, CHAR)} FROM t WHERE id = 1
SELECT id, JSON_UNQUOTE(JSON_EXTRACT(doc, '$.a')), JSON_LENGTH(doc) FROM t ORDER BY id
!SELECT stock - 1 FROM t

-- Strict writes
!UPDATE t SET n = n / 0 WHERE id = 1
!UPDATE t SET n = n DIV 0 WHERE id = 1
!UPDATE t SET n = code + 1 WHERE id = 1
!UPDATE t SET born = '2020-02-30' WHERE id = 1
!UPDATE t SET n = 'x' WHERE id = 1
!UPDATE t SET n = n + 2147483647 WHERE id = 1
UPDATE t SET n = n + 1, price = price / 7, code = seen, flag = n > 100 WHERE id = 1
UPDATE IGNORE t SET n = 1 / 0 WHERE id = 3
SELECT id, n, price, code, flag FROM t ORDER BY id
