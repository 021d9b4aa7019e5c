"""What is proven of filters in several variables under a dilation matrix: identities, orders and smoothness."""
