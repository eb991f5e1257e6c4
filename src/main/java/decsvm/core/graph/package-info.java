/** Who talks to whom: connected undirected networks, built in or given by the user. */
package decsvm.core.graph;
