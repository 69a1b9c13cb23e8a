-- User variables
SELECT @nothing
SET @a = 1, @b := 'two', @`c d` = 1.50, @e = (SELECT 2 > 1)
SELECT @a + 1, @B, @'c d', @e
SET @a = 5, @b = @a
SELECT @a, @b
SELECT @a := 3 + 4, @a * 2, (@z := CASE WHEN @a > 1 THEN 'y' ELSE 'n' END), @z
SELECT @t := 1 AND 0
DO @a := 9, 1
SELECT @a
SELECT 1, 'x' INTO @a, @b
SELECT CONCAT(@a, @b)
CREATE TABLE kinds (exact VARCHAR(5) COLLATE utf8mb4_bin, label ENUM('x', 'y'))
INSERT INTO kinds VALUES ('Ab', 'y')
SELECT * INTO @exact, @label FROM kinds
SELECT @exact = 'ab', @label = 'Y', @label + 0, @again := exact, @again = 'ab' FROM kinds
START TRANSACTION
SET @a = 11, time_zone = '+03:00'
ROLLBACK
SELECT @a, @@time_zone, FROM_UNIXTIME(0)

-- The start and the end of a dump
/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */
/*!40101 SET @OLD_CHARACTER_SET_RESULTS=@@CHARACTER_SET_RESULTS */
/*!40101 SET @OLD_COLLATION_CONNECTION=@@COLLATION_CONNECTION */
/*!50503 SET NAMES utf8mb4 */
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */
/*!40103 SET TIME_ZONE='+00:00' */
/*!40014 SET @OLD_UNIQUE_CHECKS=@@UNIQUE_CHECKS, UNIQUE_CHECKS=0 */
/*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */
/*!40101 SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */
/*!40111 SET @OLD_SQL_NOTES=@@SQL_NOTES, SQL_NOTES=0 */
SELECT @@foreign_key_checks, @@session.unique_checks, @@global.foreign_key_checks, @@sql_mode, FROM_UNIXTIME(0)
SHOW VARIABLES LIKE 'foreign_key%'
SHOW GLOBAL VARIABLES LIKE 'FOREIGN_KEY_CHECKS'
SHOW SESSION VARIABLES WHERE Variable_name IN ('autocommit', 'time_zone')
SHOW VARIABLES LIKE 'no such'
/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */
/*!40101 SET SQL_MODE=@OLD_SQL_MODE */
/*!40014 SET FOREIGN_KEY_CHECKS=@OLD_FOREIGN_KEY_CHECKS */
/*!40014 SET UNIQUE_CHECKS=@OLD_UNIQUE_CHECKS */
/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */
/*!40101 SET CHARACTER_SET_RESULTS=@OLD_CHARACTER_SET_RESULTS */
/*!40101 SET COLLATION_CONNECTION=@OLD_COLLATION_CONNECTION */
/*!40111 SET SQL_NOTES=@OLD_SQL_NOTES */
SELECT @@foreign_key_checks, @@time_zone, @@sql_mode = @OLD_SQL_MODE

-- System variables
SET NAMES 'utf8mb4' COLLATE 'utf8mb4_unicode_ci'
SET SESSION wait_timeout = 60 * 10, @@innodb_lock_wait_timeout = 7, @@SESSION.group_concat_max_len = 100000
SELECT @@wait_timeout, @@innodb_lock_wait_timeout, @@group_concat_max_len, @@auto_increment_increment
SET innodb_lock_wait_timeout = DEFAULT
SELECT @@innodb_lock_wait_timeout
SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE
SELECT @@tx_isolation
SET tx_isolation = 'READ-COMMITTED'
SELECT @@session.tx_isolation, @@tx_read_only
START TRANSACTION WITH CONSISTENT SNAPSHOT, READ WRITE
COMMIT AND NO CHAIN
!SELECT @@no_such
SHOW COUNT(*) ERRORS
!SET no_such = 1
!SET version = 'x'
!SET time_zone = 'Nowhere'
!SET foreign_key_checks = 0, autocommit = 'maybe'
SELECT @@foreign_key_checks
?SET auto_increment_increment = 2
?SET sql_safe_updates = 1
?CREATE TABLE bad (a INT DEFAULT (@a))
?SET sql_mode = 'ANSI_QUOTES'

-- Prepared statements
SET @sql = IF(@a > 0, 'SELECT ? + 1, ?', 'DO 0')
PREPARE Next FROM @sql
EXECUTE next USING @a, @b
!EXECUTE next
PREPARE next FROM 'SET @z = 3'
EXECUTE next
DEALLOCATE PREPARE next
!EXECUTE next
SELECT @z, SLEEP(0), LAST_INSERT_ID(5), LAST_INSERT_ID()

-- Named locks
SELECT GET_LOCK(CONCAT(DATABASE(), 'a'), 0), GET_LOCK(CONCAT(DATABASE(), 'a'), 1), GET_LOCK(CONCAT(DATABASE(), 'b'), 1)
SELECT IS_FREE_LOCK(CONCAT(DATABASE(), 'a')), IS_USED_LOCK(CONCAT(DATABASE(), 'a')) = CONNECTION_ID(), IS_USED_LOCK('unused')
SELECT RELEASE_LOCK(CONCAT(DATABASE(), 'a')), RELEASE_LOCK('unused'), IS_FREE_LOCK(CONCAT(DATABASE(), 'a'))
SELECT RELEASE_ALL_LOCKS()
SELECT IS_FREE_LOCK(CONCAT(DATABASE(), 'b'))
