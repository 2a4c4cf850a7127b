// A Python step with packages of its own, between two steps in TypeScript.
import { flow, param } from 'dray-routing/flows';

const f = flow('demand', {
  description: "Forecasts next week's orders, and the vans that they need.",
  params: {
    history: param.json({ default: [410, 432, 446, 472, 490], help: 'Orders in each past week.' }),
    perVan: param({ default: 120 }),
  },
});

const weeks = f.step('load', {}, (_, { params }) => params.history);
const forecast = f.python('forecast', {
  script: 'forecast.py',
  needs: { weeks },
  environment: { pypi: { packages: { numpy: '>=1.26,<3' } } },
  output: (printed: { orders: number }) => printed,
});
const vans = f.step('vans', { needs: { forecast } }, ({ forecast: { orders } }, { params }) => ({
  orders,
  vans: Math.ceil(orders / params.perVan),
}));

export default f.returns(vans);
