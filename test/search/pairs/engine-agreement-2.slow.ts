import { agreeOnShare } from './share.js';

agreeOnShare(2);
