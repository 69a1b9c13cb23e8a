package org.rethinksql.applications.jpa;

import jakarta.persistence.LockModeType;
import java.util.List;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Lock;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

/** Derived, locking and bulk queries. */
public interface Customers extends JpaRepository<Customer, Long> {
    Customer findByEmail(String email);

    Page<Customer> findByEmailContainingIgnoreCaseAndActiveTrue(String part, Pageable page);

    @Lock(LockModeType.PESSIMISTIC_WRITE)
    Customer findLockedByEmail(String email);

    @Query(
            "select c.tier, count(p), sum(p.amount), max(c.joined) from Payment p join p.customer c group by c.tier order by count(p), sum(p.amount)")
    List<Object[]> totals();

    @Query("select p.network, count(p), sum(p.amount) from CardPayment p group by p.network order by p.network")
    List<Object[]> networks();

    @Modifying
    @Query(
            "update CardPayment p set p.amount = p.amount + 100, p.network = 'moved' where p.network = ?1 and p.amount > 2")
    int move(String network);

    @Modifying
    @Query("delete from Payment p where p.amount = ?1 and p.customer.tier = ?2")
    int forget(int amount, Customer.Tier tier);
}
